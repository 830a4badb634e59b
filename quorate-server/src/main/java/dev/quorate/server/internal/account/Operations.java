package dev.quorate.server.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.client.account.internal.TransactionFacts;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs the core's account rules, each operation in one audited transaction. */
record Operations(Store store, Recorder recorder, Planner planner, Vault vault) {

  /**
   * The account afterwards, and the transaction that was touched.
   *
   * @param executions that transaction's, or its parts'
   */
  record Applied(
      AccountState state,
      Bytes32 consensusKey,
      Optional<AccountTransaction> transaction,
      List<StoredExecution> executions) {

    /** A batch has none of its own. */
    Optional<StoredExecution> execution() {
      return transaction.flatMap(
          tx ->
              executions.stream().filter(each -> each.id().index().equals(tx.index())).findFirst());
    }
  }

  Applied apply(Attempt attempt, AccountRequest request) {
    Applied applied = commit(attempt, request);
    try {
      return new Applied(
          applied.state(),
          applied.consensusKey(),
          applied.transaction(),
          applied.executions().stream().map(each -> vault.complete(attempt, each)).toList());
    } catch (Refusal failure) {
      throw failure.in(
          "transaction "
              + applied.transaction().orElseThrow().index()
              + " is executed, and the server will finish it, so do not propose it again");
    }
  }

  private Applied commit(Attempt attempt, AccountRequest request) {
    try {
      Planner.Plan plan = planner.plan(request);
      return recorder.run(attempt, transaction -> decide(transaction, request, plan));
    } catch (Refusal refusal) {
      throw Retries.explain(store, request, refusal);
    }
  }

  private Applied decide(Transaction transaction, AccountRequest request, Planner.Plan plan) {
    Ruling ruling = Ruling.on(transaction.sql(), request, plan.operation(), transaction.nowMs());
    AccountRules.Outcome outcome = ruling.outcome();
    Consensus consensus = ruling.before().account().consensus(request.policyId());
    Optional<AccountTransaction> touched = Optional.ofNullable(outcome.transaction());
    AccountTables tables = new AccountTables(transaction.sql());
    tables.save(outcome.state());
    tables.countChanges(
        1L + touched.map(tx -> Batches.partIndexes(tx.index(), tx.payload()).size()).orElse(0));
    ruling.rules().remember(plan.operation(), ruling.actors(), outcome);
    ProposalNotices notices = new ProposalNotices(ruling.before(), consensus, plan.notExecuted());
    touched.ifPresent(tx -> notices.announce(transaction, tx));
    touched.ifPresent(tx -> save(tables.of(consensus), tx, ruling, plan, transaction.nowMs()));
    OperationRows.add(transaction, ruling.before(), request, ruling.actors(), outcome);
    plan.notExecuted()
        .ifPresent(
            reason -> OperationRows.addNotExecuted(transaction, touched.orElseThrow(), reason));
    return new Applied(
        outcome.state(),
        consensus.key(),
        touched,
        clear(transaction, consensus.key(), outcome, plan));
  }

  private static void save(
      AccountTables.Of transactions,
      AccountTransaction touched,
      Ruling ruling,
      Planner.Plan plan,
      long nowMs) {
    TransactionFacts facts =
        transactions
            .findEntry(touched.index())
            .map(HistoryEntry::facts)
            .orElseGet(
                () ->
                    TransactionFacts.proposedBy(
                        proposerAmong(ruling.actors()), Instant.ofEpochMilli(nowMs)));
    transactions.save(touched, facts.notExecutedBecause(plan.notExecuted()));
    ruling
        .outcome()
        .parts()
        .forEach(part -> transactions.save(part, facts.asPartOf(touched.index())));
  }

  private List<StoredExecution> clear(
      Transaction transaction,
      Bytes32 consensusKey,
      AccountRules.Outcome outcome,
      Planner.Plan plan) {
    Account account = outcome.account();
    List<StoredExecution> executions = new ArrayList<>();
    for (AccountTransaction each : Vault.toSign(outcome)) {
      Stamp stamp = plan.stamps().get(each.index());
      if (stamp == null) {
        throw new Refusal(
            ErrorCode.INVALID_STATE,
            "transaction " + each.index() + " has only just expired; send this again");
      }
      executions.add(
          vault.clear(
              transaction,
              new StoredExecution.Id(account.name(), consensusKey, each.index()),
              new VaultMessage(account.vault(), each.payload(), stamp.context()),
              stamp));
    }
    return executions;
  }

  private static Bytes32 proposerAmong(List<Actor> actors) {
    return actors.stream()
        .map(Actor::member)
        .filter(member -> member.signer().may(Permission.INITIATE))
        .map(Member::key)
        .findFirst()
        .orElseThrow();
  }
}
