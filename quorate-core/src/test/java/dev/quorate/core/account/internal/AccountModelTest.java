package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.AccountModel.EXECUTE;
import static dev.quorate.core.account.internal.AccountModel.INITIATE;
import static dev.quorate.core.account.internal.AccountModel.VOTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random operations with real proofs, on the settings and on a spending limit. The model says of
 * each whether it must succeed, and the whole state is compared after it.
 */
class AccountModelTest {
  private static final int STEPS = 2000;
  private static final long LIMIT = 100;
  private static final long PERIOD = 200;

  private final List<Holder> sessionKeys =
      IntStream.range(20, 23).mapToObj(n -> Holder.of(Signer.Type.NATIVE, n)).toList();
  private final Set<String> seen = new TreeSet<>();
  private final Map<Long, Long> spentByPeriod = new HashMap<>();
  private Random random;
  private List<Holder> pool;
  private MemoryAccount account;
  private List<AccountModel> models;
  private long start;

  @ParameterizedTest(name = "V{0}, seed {1}")
  @CsvSource({"1, 1", "1, 2", "2, 3", "2, 4"})
  void randomOperationsDoExactlyWhatTheModelAllows(int version, long seed) {
    random = new Random(seed);
    pool =
        version == 2
            ? Holder.oneOfEachType()
            : IntStream.range(1, 6).mapToObj(n -> Holder.of(Signer.Type.NATIVE, n)).toList();
    account = new MemoryAccount(version, 2, pool);
    start = account.now;
    PolicyTerms terms = terms(Holder.signers(pool), 2, 0);
    Payload first = new Payload.Settings(List.of(new SettingsAction.CreatePolicy(terms)));
    account.apply(0, account.sync(first), pool);
    models = List.of(new AccountModel(terms.signers(), 2), new AccountModel(terms.signers(), 2));
    models.get(0).entries.add(new AccountModel.Entry(first, Status.EXECUTED));
    pool.forEach(holder -> models.get(0).nonces.put(holder.key(), 1L));

    for (int step = 0; step < STEPS; step++) {
      account.now += random.nextInt(4);
      step(random.nextInt(3) == 0 ? 1 : 0, step);
      assertAgrees(0);
      assertAgrees(1);
    }

    // A run that got stuck early would prove little.
    assertThat(seen)
        .contains(Stream.of(Status.values()).map(Status::name).toArray(String[]::new))
        .contains("Execute", "Sync", "Activate", "refused Execute", "refused Vote", "refused Sync")
        .contains("Propose", "refused Propose", "ApproveAndExecute", "ran at the last approval");
    assertThat(seen.contains("RevokeSessionKey")).isEqualTo(version == 2);
    assertThat(models).allMatch(model -> model.stale > 0);
    assertThat(spentByPeriod).hasSizeGreaterThan(1);
  }

  private void step(int id, int step) {
    AccountModel model = models.get(id);
    List<Holder> by = new ArrayList<>(List.of(anyone()));
    Operation operation = operation(id, by.get(0));
    if (operation instanceof Operation.Sync) {
      pool.stream()
          .filter(each -> model.masks.containsKey(each.key()) && random.nextInt(3) > 0)
          .forEach(by::add);
    }
    Set<Bytes32> signers = new HashSet<>();
    by.forEach(each -> signers.add(model.actingFor(each.key(), account.now)));
    boolean allowed = !signers.contains(null) && predict(id, operation, signers, by.get(0));
    String name = operation.getClass().getSimpleName();
    seen.add(allowed ? name : "refused " + name);
    if (!allowed) {
      assertThatThrownBy(() -> account.apply(id, operation, by), "step %d: %s", step, operation)
          .isInstanceOf(Refusal.class);
      return;
    }
    signers.forEach(signer -> model.nonces.merge(signer, 1L, Long::sum));
    AccountTransaction tx = account.apply(id, operation, by);
    if (tx != null) {
      AccountModel.Entry entry = model.entry(tx.index());
      seen.add(tx.status().name());
      assertThat(tx.status()).as("step %d", step).isEqualTo(entry.status);
      assertThat(tx.approvals()).isEqualTo(entry.on(Operation.Choice.APPROVE));
      assertThat(tx.rejections()).isEqualTo(entry.on(Operation.Choice.REJECT));
      assertThat(tx.cancellations()).isEqualTo(entry.cancellations);
    }
  }

  private void assertAgrees(int id) {
    AccountModel model = models.get(id);
    Consensus actual = account.state.consensus(id);
    Map<Bytes32, Integer> masks =
        AccountModel.masksOf(actual.members().stream().map(Member::signer).toList());
    assertThat(AccountModel.isSound(masks, actual.threshold())).isTrue();
    assertThat(masks).isEqualTo(model.masks);
    assertThat(actual.threshold()).isEqualTo(model.threshold);
    assertThat(actual.timeLockSeconds()).isEqualTo(model.timeLock);
    assertThat(actual.transactionIndex()).isEqualTo(U64.of(model.entries.size()));
    assertThat(actual.staleIndex()).isEqualTo(U64.of(model.stale));
    for (Member member : actual.members()) {
      assertThat(member.nonce().bits()).isEqualTo(model.nonces.getOrDefault(member.key(), 0L));
      assertThat(member.session()).isEqualTo(model.sessions.get(member.key()));
    }
  }

  private boolean predict(int id, Operation operation, Set<Bytes32> signers, Holder first) {
    AccountModel model = models.get(id);
    Bytes32 actor = signers.iterator().next();
    if (operation instanceof Operation.Sync sync) {
      if (!model.maySync(signers) || !isPossible(id, sync.payload()) || !fits(id, sync.payload())) {
        return false;
      }
      AccountModel.Entry entry = new AccountModel.Entry(sync.payload(), Status.EXECUTED);
      signers.stream()
          .filter(key -> model.may(key, VOTE))
          .forEach(key -> entry.sides.put(key, Operation.Choice.APPROVE));
      model.entries.add(entry);
      return run(id, sync.payload());
    } else if (operation instanceof Operation.CreateSessionKey create) {
      boolean taken =
          model.sessions.entrySet().stream()
              .anyMatch(
                  each ->
                      !each.getKey().equals(actor)
                          && each.getValue().key().equals(create.session().key()));
      if (taken || first.signer().type() == Signer.Type.NATIVE) {
        return false;
      }
      model.sessions.put(actor, create.session());
      return true;
    } else if (operation instanceof Operation.RevokeSessionKey revoke) {
      return revoke.signer().equals(actor) && model.sessions.remove(actor) != null;
    } else if (operation instanceof Operation.CreateTransaction create) {
      return model.may(actor, INITIATE)
          && isPossible(id, create.payload())
          && model.entries.add(new AccountModel.Entry(create.payload(), Status.CREATED));
    }
    return predictCombined(id, operation, actor);
  }

  private boolean predictCombined(int id, Operation operation, Bytes32 actor) {
    AccountModel model = models.get(id);
    if (operation instanceof Operation.Propose propose) {
      return model.may(actor, INITIATE)
          && (!propose.approve() || model.may(actor, VOTE))
          && isPossible(id, propose.payload())
          && model.entries.add(new AccountModel.Entry(propose.payload(), Status.ACTIVE))
          && (!propose.approve()
              || model.vote(approval(propose.index(), propose.payload()), actor, account.now));
    }
    return operation instanceof Operation.ApproveAndExecute last
        ? predictLastApproval(id, last, actor)
        : predictProposal(id, operation, actor);
  }

  private boolean predictLastApproval(int id, Operation.ApproveAndExecute last, Bytes32 actor) {
    AccountModel model = models.get(id);
    Set<Bytes32> approvers = new HashSet<>(model.entry(last.index()).on(Operation.Choice.APPROVE));
    approvers.add(actor);
    boolean runs =
        model.voters(approvers) >= model.threshold
            && model.timeLock == 0
            && model.may(actor, EXECUTE);
    if ((runs && !fits(id, last.payload()))
        || !predictProposal(id, approval(last.index(), last.payload()), actor)) {
      return false;
    }
    if (runs) {
      seen.add("ran at the last approval");
    }
    return !runs || predictProposal(id, new Operation.Execute(last.index(), last.payload()), actor);
  }

  private static Operation.Vote approval(U64 index, Payload payload) {
    return new Operation.Vote(index, payload, Operation.Choice.APPROVE);
  }

  private boolean predictProposal(int id, Operation operation, Bytes32 actor) {
    AccountModel model = models.get(id);
    if (operation instanceof Operation.CreateProposal propose) {
      return model.may(actor, INITIATE | VOTE)
          && model.move(
              propose.index(), Status.CREATED, propose.draft() ? Status.DRAFT : Status.ACTIVE);
    } else if (operation instanceof Operation.Activate activate) {
      return model.may(actor, INITIATE)
          && model.move(activate.index(), Status.DRAFT, Status.ACTIVE);
    } else if (operation instanceof Operation.Vote vote) {
      return model.may(actor, VOTE) && model.vote(vote, actor, account.now);
    }
    Operation.Execute execute = (Operation.Execute) operation;
    return model.may(actor, EXECUTE)
        && account.now >= model.entry(execute.index()).approvedAt + model.timeLock
        && fits(id, execute.payload())
        && model.move(execute.index(), Status.APPROVED, Status.EXECUTED)
        && run(id, execute.payload());
  }

  private boolean isPossible(int id, Payload payload) {
    if (payload instanceof Payload.Settings settings) {
      return id == 0 && change(settings.actions().get(0), false);
    }
    return id == 0 || amountOf(payload) <= LIMIT;
  }

  private boolean fits(int id, Payload payload) {
    return id == 0 || spentByPeriod.getOrDefault(period(), 0L) + amountOf(payload) <= LIMIT;
  }

  private boolean run(int id, Payload payload) {
    if (id == 1) {
      spentByPeriod.merge(period(), amountOf(payload), Long::sum);
    }
    return !(payload instanceof Payload.Settings settings)
        || change(settings.actions().get(0), true);
  }

  private boolean change(SettingsAction action, boolean forReal) {
    AccountModel model = models.get(action instanceof SettingsAction.UpdatePolicy ? 1 : 0);
    Map<Bytes32, Integer> masks = new HashMap<>(model.masks);
    int threshold = model.threshold;
    long timeLock = model.timeLock;
    boolean possible = true;
    if (action instanceof SettingsAction.AddSigner add) {
      possible =
          masks.put(add.signer().key(), Permission.toMask(add.signer().permissions())) == null;
    } else if (action instanceof SettingsAction.RemoveSigner remove) {
      possible = masks.remove(remove.key()) != null;
    } else if (action instanceof SettingsAction.SetThreshold set) {
      threshold = set.threshold();
    } else if (action instanceof SettingsAction.SetTimeLock set) {
      timeLock = set.seconds();
    } else {
      PolicyTerms terms = ((SettingsAction.UpdatePolicy) action).terms();
      masks = AccountModel.masksOf(terms.signers());
      threshold = terms.threshold();
      timeLock = terms.timeLockSeconds();
    }
    possible = possible && AccountModel.isSound(masks, threshold);
    if (possible && forReal) {
      model.seat(masks, threshold, timeLock);
    }
    return possible;
  }

  /** Mostly the next step of a recent transaction, so that proposals get to their ends. */
  private Operation operation(int id, Holder by) {
    AccountModel model = models.get(id);
    int count = model.entries.size();
    int roll = random.nextInt(100);
    if (roll < 6) {
      return new Operation.Sync(U64.of(count + 1L), payload(id));
    } else if (roll < 12 || count == 0) {
      return roll < 9
          ? new Operation.Propose(U64.of(count + 1L), payload(id), random.nextBoolean())
          : new Operation.CreateTransaction(U64.of(count + 1L), payload(id));
    } else if (roll < 17) {
      return new Operation.CreateSessionKey(
          by.key(), pick(sessionKeys).asSession(account.now + 1 + random.nextInt(200)));
    } else if (roll < 21) {
      return new Operation.RevokeSessionKey((random.nextBoolean() ? by : pick(pool)).key());
    }
    return nextStep(model, U64.of(count - random.nextInt(Math.min(count, 3))), roll);
  }

  private Operation nextStep(AccountModel model, U64 index, int roll) {
    AccountModel.Entry entry = model.entry(index);
    Operation.Choice choice =
        random.nextInt(3) == 0 ? Operation.Choice.REJECT : Operation.Choice.APPROVE;
    return switch (roll < 35 ? pick(List.of(Status.values())) : entry.status) {
      case CREATED -> new Operation.CreateProposal(index, random.nextBoolean());
      case DRAFT -> new Operation.Activate(index, entry.payload);
      case ACTIVE, REJECTED ->
          choice == Operation.Choice.APPROVE && roll % 2 == 0
              ? new Operation.ApproveAndExecute(index, entry.payload)
              : new Operation.Vote(index, entry.payload, choice);
      case APPROVED, CANCELLED, EXECUTED ->
          random.nextBoolean()
              ? new Operation.Execute(index, entry.payload)
              : new Operation.Vote(index, entry.payload, Operation.Choice.CANCEL);
    };
  }

  private Payload payload(int id) {
    if (random.nextInt(10) >= (id == 0 ? 6 : 1)) {
      return MemoryAccount.payment(1 + random.nextInt(110));
    }
    long timeLock = random.nextInt(3) == 0 ? 10 : 0;
    SettingsAction action =
        switch (random.nextInt(7)) {
          case 0, 1 -> new SettingsAction.AddSigner(withAnyMask(pick(pool)));
          case 2 -> new SettingsAction.RemoveSigner(pick(pool).key());
          case 3 -> new SettingsAction.SetThreshold(random.nextInt(5));
          case 4 -> new SettingsAction.SetTimeLock(timeLock);
          default ->
              new SettingsAction.UpdatePolicy(
                  1,
                  terms(
                      pool.stream().skip(random.nextInt(3)).map(this::withAnyMask).toList(),
                      1 + random.nextInt(3),
                      timeLock));
        };
    return new Payload.Settings(List.of(action));
  }

  private Signer withAnyMask(Holder holder) {
    return holder.withMask(random.nextBoolean() ? 7 : random.nextInt(8)).signer();
  }

  private Holder anyone() {
    return pick(random.nextInt(5) == 0 ? sessionKeys : pool);
  }

  private <T> T pick(List<T> from) {
    return from.get(random.nextInt(from.size()));
  }

  private long period() {
    return (account.now - start) / PERIOD;
  }

  private static long amountOf(Payload payment) {
    byte[] data = ((Payload.Solana) payment).instructions().get(0).data().toBytes();
    return ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).getLong(4);
  }

  private static PolicyTerms terms(List<Signer> signers, int threshold, long timeLock) {
    PolicyTerms.Rule rule = new PolicyTerms.SpendingLimit(null, U64.of(LIMIT), PERIOD, List.of());
    return new PolicyTerms(rule, signers, threshold, timeLock, 0, 0);
  }
}
