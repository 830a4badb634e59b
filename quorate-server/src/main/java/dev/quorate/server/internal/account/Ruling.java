package dev.quorate.server.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.server.internal.store.Sql;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What the rules make of a request whose proofs hold. */
record Ruling(
    AccountState before, RevokedSigners rules, List<Actor> actors, AccountRules.Outcome outcome) {

  /**
   * Writes nothing, unless the operation is on a buffer.
   *
   * @param operation the request's own, or the approval that is part of it
   */
  static Ruling on(Sql sql, AccountRequest request, Operation operation, long nowMs) {
    AccountTables tables = new AccountTables(sql);
    AccountState state = tables.state(request.account());
    Consensus consensus = state.account().consensus(request.policyId());
    List<Actor> actors = Evidence.of(state, request, nowMs).verify();
    AccountTables.Of transactions = tables.of(consensus);
    List<U64> partsToRun = expiredPartsFor(operation, transactions);
    // Before the rules, which would call such a transaction stale and ask for a new proposal.
    Stream.concat(existingIndexOf(operation).stream(), partsToRun.stream())
        .map(index -> new StoredExecution.Id(request.account(), consensus.key(), index))
        .flatMap(id -> new ExecutionTable(sql).find(id).stream())
        .forEach(Executions::requireNotInDoubt);
    RevokedSigners rules =
        new RevokedSigners(
            sql, new AccountRules(state, request.policyId(), transactions, nowMs / 1000));
    try {
      return new Ruling(state, rules, actors, rules.apply(operation, actors));
    } catch (Refusal refusal) {
      // The rules may advise a new proposal, and mean only the part that they name.
      throw partsToRun.isEmpty()
          ? refusal
          : refusal.in("other parts may be paid, so do not propose the whole batch again");
    }
  }

  /** None unless the operation executes a batch that has run before. */
  private static List<U64> expiredPartsFor(Operation operation, AccountTables.Of transactions) {
    if (!(operation instanceof Operation.Execute execute)) {
      return List.of();
    }
    return Batches.partIndexes(execute.index(), execute.payload()).stream()
        .flatMap(index -> transactions.findEntry(index).stream())
        .filter(part -> part.facts().partOf().equals(Optional.of(execute.index())))
        .map(HistoryEntry::transaction)
        .filter(part -> part.status() == AccountTransaction.Status.APPROVED)
        .map(AccountTransaction::index)
        .toList();
  }

  private static Optional<U64> existingIndexOf(Operation operation) {
    if (operation instanceof Operation.CreateProposal propose) {
      return Optional.of(propose.index());
    } else if (operation instanceof Operation.Activate activate) {
      return Optional.of(activate.index());
    } else if (operation instanceof Operation.Vote vote) {
      return Optional.of(vote.index());
    }
    return Intent.of(operation).filter(intent -> !intent.creates()).map(Intent::index);
  }
}
