package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.store.Sql;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The account rules, without the keys that the operator has revoked. Such a key proves nothing,
 * cannot be enrolled, and loses the approvals that it has cast. No threshold drops.
 *
 * <p>That could leave an account unable to decide anything, so there is one exception, the rescue:
 * a settings change that removes every revoked signer from such an account. Their keys still count
 * for it, beside at least one voter who is not revoked.
 */
final class RevokedSigners {
  private final SessionApprovals sessions;
  private final AccountRules rules;
  private final Consensus consensus;
  private final Set<Bytes32> revoked;

  RevokedSigners(Sql sql, AccountRules rules) {
    this.rules = rules;
    this.consensus = rules.account().consensus(rules.policyId());
    this.sessions = new SessionApprovals(sql, consensus.key());
    this.revoked = revokedKeys(sql);
  }

  static void requireNoneIn(Sql sql, Account account) {
    requireNone(keysOf(account), revokedKeys(sql));
  }

  /** In place of {@link AccountRules#apply}. */
  AccountRules.Outcome apply(Operation operation, List<Actor> actors) {
    boolean rescue = Intent.of(operation).map(Intent::payload).filter(this::isRescue).isPresent();
    for (Actor actor : actors) {
      if (actor.bySessionKey()) {
        requireNone(keysOf(actor.member()), revoked);
      } else if (!rescue) {
        requireNone(Stream.of(actor.member().key()), revoked);
      }
    }
    AccountRules.Records records = rules.records();
    if (operation instanceof Operation.Execute execute) {
      // One that has run must not be answered with the advice to propose it again.
      records
          .transaction(execute.index())
          .filter(stored -> stored.status() == Status.APPROVED)
          .ifPresent(this::requireStillApproved);
    } else if (operation instanceof Operation.ApproveAndExecute
        || (operation instanceof Operation.Vote vote && vote.choice() != Operation.Choice.CANCEL)) {
      records = new Recounted(records);
    }
    AccountRules.Outcome outcome =
        new AccountRules(rules.state(), rules.policyId(), records, rules.now())
            .apply(operation, actors);

    if (operation instanceof Operation.Execute) {
      outcome.parts().forEach(this::requireStillApproved);
    }
    Set<Bytes32> enrolled = keysOf(rules.account()).collect(Collectors.toSet());
    requireNone(keysOf(outcome.account()).filter(key -> !enrolled.contains(key)), revoked);
    AccountTransaction tx = outcome.transaction();
    if (rescue && tx != null && tx.status() == Status.EXECUTED) {
      requireNone(outcome.account().settings().members().stream().map(Member::key), revoked);
      if (revoked.containsAll(tx.approvals())) {
        throw new Refusal(
            ErrorCode.KEY_REVOKED,
            "only revoked keys have approved this; a voter who is not revoked must approve it too");
      }
    }
    return outcome;
  }

  /** Call with what {@link #apply} accepted, before the same transaction stores its outcome. */
  void remember(Operation operation, List<Actor> actors, AccountRules.Outcome outcome) {
    Intent.of(operation)
        .filter(Intent::approves)
        .ifPresent(intent -> sessions.record(intent.index(), actors));
    for (AccountTransaction part : outcome.parts()) {
      if (rules.records().transaction(part.index()).isEmpty()) {
        sessions.copy(requireNonNull(outcome.transaction()).index(), part.index());
      }
    }
  }

  /** Refuses a transaction that had its quorum only with a key that has been revoked since. */
  private void requireStillApproved(AccountTransaction tx) {
    Set<Bytes32> counted = countedApprovals(tx);
    if (tx.approvals().size() >= consensus.threshold() && counted.size() < consensus.threshold()) {
      throw new Refusal(
          ErrorCode.KEY_REVOKED,
          "a key that approved transaction %s has been revoked, which leaves %d of the %d approvals needed; have another voter approve it, or propose it again"
              .formatted(tx.index(), counted.size(), consensus.threshold()));
    }
  }

  private Set<Bytes32> countedApprovals(AccountTransaction tx) {
    Set<Bytes32> counted = new HashSet<>(tx.approvals());
    if (!revoked.isEmpty()) {
      counted.removeAll(sessions.castByAnyOf(tx.index(), revoked));
      if (!isRescue(tx.payload())) {
        counted.removeAll(revoked);
      }
    }
    return counted;
  }

  private boolean isRescue(Payload payload) {
    return rules.policyId() == 0
        && payload instanceof Payload.Settings settings
        && !canDecideWithoutRevoked()
        && consensus.members().stream()
            .map(Member::key)
            .filter(revoked::contains)
            .allMatch(key -> removes(settings, key));
  }

  private static boolean removes(Payload.Settings settings, Bytes32 key) {
    return settings.actions().contains(new SettingsAction.RemoveSigner(key))
        || settings.actions().contains(new SettingsAction.RemoveEverywhere(key));
  }

  private boolean canDecideWithoutRevoked() {
    List<Signer> left =
        consensus.members().stream()
            .map(Member::signer)
            .filter(signer -> !revoked.contains(signer.key()))
            .toList();
    return left.stream().filter(signer -> signer.may(Permission.VOTE)).count()
            >= consensus.threshold()
        && Stream.of(Permission.values())
            .allMatch(needed -> left.stream().anyMatch(signer -> signer.may(needed)));
  }

  private static Set<Bytes32> revokedKeys(Sql sql) {
    return KeyTable.revokedEverywhere(sql).stream()
        .map(key -> Bytes32.fromBytes(key.toBytes()))
        .collect(Collectors.toSet());
  }

  private static Stream<Bytes32> keysOf(Account account) {
    return Accounts.consensuses(account).stream()
        .flatMap(each -> each.members().stream())
        .flatMap(RevokedSigners::keysOf);
  }

  private static Stream<Bytes32> keysOf(Member member) {
    return Stream.concat(
        Stream.of(member.key()),
        Stream.ofNullable(member.session())
            .map(session -> Bytes32.fromBytes(session.key().toBytes())));
  }

  private static void requireNone(Stream<Bytes32> keys, Set<Bytes32> revoked) {
    Optional<Bytes32> found = keys.filter(revoked::contains).findFirst();
    if (found.isPresent()) {
      throw KeyTable.revoked(found.get());
    }
  }

  /** Reopens the vote on a proposal that has lost its quorum. Its time lock then starts again. */
  private final class Recounted implements AccountRules.Records {
    private final AccountRules.Records stored;

    Recounted(AccountRules.Records stored) {
      this.stored = stored;
    }

    @Override
    public Optional<AccountTransaction> transaction(U64 index) {
      return stored.transaction(index).map(this::recount);
    }

    @Override
    public Optional<AccountRules.Buffered> buffer(Bytes32 creator, int index) {
      return stored.buffer(creator, index);
    }

    @Override
    public void putBuffer(Bytes32 creator, int index, AccountRules.@Nullable Buffered content) {
      stored.putBuffer(creator, index, content);
    }

    private AccountTransaction recount(AccountTransaction tx) {
      Set<Bytes32> counted = countedApprovals(tx);
      boolean open = tx.status() == Status.ACTIVE || tx.status() == Status.APPROVED;
      if (!open || counted.equals(tx.approvals())) {
        return tx;
      }
      return new AccountTransaction(
          tx.index(), tx.payload(), Status.ACTIVE, counted, tx.rejections(), tx.cancellations(), 0);
    }
  }
}
