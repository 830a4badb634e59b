package dev.quorate.core.account.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Applies one operation to one consensus, the settings' or a policy's. The caller stores the
 * outcome whole or, on a refusal, nothing: so all nonces advance or none does.
 *
 * @param policyId 0 for the settings
 * @param now Unix seconds
 */
public record AccountRules(AccountState state, long policyId, Records records, long now) {
  /** The consensus's transactions and buffers. Writes are part of the caller's transaction. */
  public interface Records {
    Optional<AccountTransaction> transaction(U64 index);

    Optional<Buffered> buffer(Bytes32 creator, int index);

    /** With null, removes it. */
    void putBuffer(Bytes32 creator, int index, @Nullable Buffered content);
  }

  /** A buffer so far. */
  public record Buffered(Bytes32 finalHash, int finalSize, Blob content) {}

  /**
   * The account afterwards, and the transaction that was made or changed. If that is now EXECUTED,
   * it has just run.
   *
   * @param parts those of a batch that have just run
   */
  public record Outcome(
      AccountState state,
      @Nullable AccountTransaction transaction,
      List<AccountTransaction> parts) {
    public Outcome(AccountState state, @Nullable AccountTransaction transaction) {
      this(state, transaction, List.of());
    }

    /** What has just run: the transaction, or a batch's parts in its place. */
    public List<AccountTransaction> ran() {
      if (transaction == null || transaction.status() != Status.EXECUTED) {
        return List.of();
      }
      return transaction.payload() instanceof Payload.Batch ? parts : List.of(transaction);
    }

    public Account account() {
      return state.account();
    }
  }

  public Account account() {
    return state.account();
  }

  public Outcome apply(Operation operation, List<Actor> proven) {
    // A parent and its session key, or one assertion in two forms, are one signer.
    Map<Bytes32, Actor> actors = new TreeMap<>();
    proven.forEach(
        actor ->
            actors.merge(
                actor.member().key(),
                actor,
                (a, b) -> a.bySessionKey() || b.member().counter() > a.member().counter() ? b : a));
    List<Member> members = actors.values().stream().map(Actor::member).toList();
    AccountRules spent =
        new AccountRules(
            seated(Accounts.with(consensus(), members, consensus().transactionIndex())),
            policyId,
            records,
            now);
    if (operation instanceof Operation.Sync sync) {
      return spent.sync(sync, members);
    }
    if (actors.size() != 1) {
      throw Refusal.invalid("this operation takes the proof of exactly one signer");
    }
    return spent.applyAlone(operation, actors.values().iterator().next());
  }

  private Outcome applyAlone(Operation operation, Actor actor) {
    Member member = actor.member();
    Proposals proposals = new Proposals(consensus(), now);
    if (operation instanceof Operation.CreateTransaction create) {
      require(member, Permission.INITIATE);
      return create(create.index(), create.payload());
    } else if (operation instanceof Operation.CreateProposal propose) {
      require(member, member.signer().may(Permission.VOTE) ? Permission.VOTE : Permission.INITIATE);
      return new Outcome(
          state,
          proposals.move(
              transaction(propose.index()),
              Status.CREATED,
              propose.draft() ? Status.DRAFT : Status.ACTIVE));
    } else if (operation instanceof Operation.Activate activate) {
      require(member, Permission.INITIATE);
      return new Outcome(
          state,
          proposals.move(
              transaction(activate.index(), activate.payload()), Status.DRAFT, Status.ACTIVE));
    } else if (operation instanceof Operation.Vote vote) {
      require(member, Permission.VOTE);
      return new Outcome(
          state,
          proposals.vote(transaction(vote.index(), vote.payload()), member.key(), vote.choice()));
    } else if (operation instanceof Operation.Execute execute) {
      require(member, Permission.EXECUTE);
      return execute(transaction(execute.index(), execute.payload()), proposals);
    } else if (operation instanceof Operation.Propose propose) {
      return propose(propose, member, proposals);
    } else if (operation instanceof Operation.ApproveAndExecute last) {
      return approveAndExecute(last, member, proposals);
    } else if (operation instanceof Operation.CreateSessionKey create) {
      return createSessionKey(create, actor);
    } else if (operation instanceof Operation.RevokeSessionKey revoke) {
      requireIs(revoke.signer(), member);
      if (member.session() == null) {
        throw new Refusal(ErrorCode.NOT_FOUND, "signer " + member.key() + " has no session key");
      }
      return with(Accounts.withSession(member, null));
    }
    return applyToBuffer(operation, member);
  }

  private Outcome propose(Operation.Propose propose, Member member, Proposals proposals) {
    require(member, Permission.INITIATE);
    Outcome created = create(propose.index(), propose.payload());
    AccountTransaction open =
        proposals.move(requireNonNull(created.transaction()), Status.CREATED, Status.ACTIVE);
    if (!propose.approve()) {
      return new Outcome(created.state(), open);
    }
    require(member, Permission.VOTE);
    return new Outcome(
        created.state(), proposals.vote(open, member.key(), Operation.Choice.APPROVE));
  }

  private Outcome approveAndExecute(
      Operation.ApproveAndExecute last, Member member, Proposals proposals) {
    require(member, Permission.VOTE);
    AccountTransaction voted =
        proposals.vote(
            transaction(last.index(), last.payload()), member.key(), Operation.Choice.APPROVE);
    return voted.status() == Status.APPROVED
            && member.signer().may(Permission.EXECUTE)
            && consensus().timeLockSeconds() == 0
        ? execute(voted, proposals)
        : new Outcome(state, voted);
  }

  private Outcome execute(AccountTransaction tx, Proposals proposals) {
    if (tx.status() != Status.EXECUTED || !(tx.payload() instanceof Payload.Batch)) {
      return run(state, proposals.execute(tx));
    }
    // A part is APPROVED again only once it is proved to have expired.
    List<AccountTransaction> expired =
        Batches.partIndexes(tx.index(), tx.payload()).stream()
            .map(this::transaction)
            .filter(part -> part.status() == Status.APPROVED)
            .map(proposals::execute)
            .toList();
    if (expired.isEmpty()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction " + tx.index() + " is EXECUTED, and none of its parts has expired");
    }
    return run(state, tx, expired);
  }

  private Outcome sync(Operation.Sync sync, List<Member> members) {
    if (consensus().timeLockSeconds() != 0) {
      throw new Refusal(
          ErrorCode.TIME_LOCKED, "there is a time lock, so nothing runs at once; make a proposal");
    }
    Set<Bytes32> voters =
        members.stream()
            .filter(member -> member.signer().may(Permission.VOTE))
            .map(Member::key)
            .collect(Collectors.toSet());
    if (voters.size() < consensus().threshold()) {
      throw new Refusal(
          ErrorCode.QUORUM_NOT_MET,
          "%d of the %d distinct voters needed have signed"
              .formatted(voters.size(), consensus().threshold()));
    }
    for (Permission permission : Permission.values()) {
      if (members.stream().noneMatch(member -> member.signer().may(permission))) {
        throw new Refusal(
            ErrorCode.MISSING_PERMISSION, "none of these signers has the permission " + permission);
      }
    }
    return run(
        create(sync.index(), sync.payload()).state(),
        new AccountTransaction(
            sync.index(), sync.payload(), Status.EXECUTED, voters, Set.of(), Set.of(), now));
  }

  /** Refuses now what could never run, so that nobody votes on it. */
  private Outcome create(U64 index, Payload payload) {
    if (!index.equals(consensus().nextIndex())) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the next transaction is " + consensus().nextIndex() + ", not " + index + "; sign again");
    }
    new Allowance(state, policyId, now).requireCouldRun(payload);
    return new Outcome(
        seated(Accounts.with(consensus(), List.of(), Batches.lastIndex(index, payload))),
        new AccountTransaction(index, payload, Status.CREATED, Set.of(), Set.of(), Set.of(), 0));
  }

  private Outcome run(AccountState before, AccountTransaction executed) {
    return run(before, executed, Batches.partsOf(executed));
  }

  private Outcome run(
      AccountState before, AccountTransaction executed, List<AccountTransaction> parts) {
    AccountState after = before;
    for (AccountTransaction each : new Outcome(before, executed, parts).ran()) {
      after = new Allowance(after, policyId, now).afterRunning(each.payload());
    }
    return new Outcome(after, executed, parts);
  }

  private Outcome createSessionKey(Operation.CreateSessionKey create, Actor actor) {
    requireIs(create.signer(), actor.member());
    if (actor.bySessionKey()) {
      throw new Refusal(ErrorCode.MISSING_PERMISSION, "a session key cannot create a session key");
    }
    Checks.inRange(
        "a session key's expiry",
        create.session().expiresAt(),
        now + 1,
        now + Consensus.MAX_SECONDS);
    return with(Accounts.withSession(actor.member(), create.session()));
  }

  private Outcome applyToBuffer(Operation operation, Member member) {
    Buffers buffers = new Buffers(records);
    if (operation instanceof Operation.CloseBuffer close) {
      buffers.close(own(close.buffer(), member));
      return new Outcome(state, null);
    }
    require(member, Permission.INITIATE);
    if (operation instanceof Operation.CreateBuffer create) {
      buffers.create(own(create.buffer(), member), create.finalSize());
    } else if (operation instanceof Operation.ExtendBuffer extend) {
      buffers.extend(own(extend.buffer(), member), extend.chunk());
    } else {
      Operation.CreateFromBuffer create = (Operation.CreateFromBuffer) operation;
      Outcome created = create(create.index(), buffers.payloadIn(own(create.buffer(), member)));
      buffers.close(create.buffer());
      return created;
    }
    return new Outcome(state, null);
  }

  private static Operation.Buffer own(Operation.Buffer named, Member member) {
    requireIs(named.creator(), member);
    return named;
  }

  private AccountTransaction transaction(U64 index) {
    return records
        .transaction(index)
        // A record beyond the last index was made by no operation, and would never go stale.
        .filter(unused -> !index.isAbove(consensus().transactionIndex()))
        .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "there is no transaction " + index));
  }

  private AccountTransaction transaction(U64 index, Payload approved) {
    AccountTransaction tx = transaction(index);
    if (!tx.payload().equals(approved)) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction " + index + " has another payload than the one that was signed");
    }
    return tx;
  }

  private Outcome with(Member changed) {
    return new Outcome(
        seated(Accounts.with(consensus(), List.of(changed), consensus().transactionIndex())), null);
  }

  private AccountState seated(Consensus changed) {
    return state.with(Accounts.with(account(), policyId, changed));
  }

  private Consensus consensus() {
    return account().consensus(policyId);
  }

  private static void require(Member member, Permission permission) {
    if (!member.signer().may(permission)) {
      throw new Refusal(
              ErrorCode.MISSING_PERMISSION,
              "signer " + member.key() + " lacks the permission " + permission)
          .with(Refusal.CULPRIT, member.key());
    }
  }

  private static void requireIs(Bytes32 owner, Member member) {
    if (!owner.equals(member.key())) {
      throw new Refusal(ErrorCode.MISSING_PERMISSION, "only signer " + owner + " may do that")
          .with(Refusal.CULPRIT, member.key());
    }
  }
}
