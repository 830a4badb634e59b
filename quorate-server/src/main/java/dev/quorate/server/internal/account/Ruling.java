package dev.quorate.server.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.server.internal.store.Sql;
import java.util.List;
import java.util.Optional;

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
    // Before the rules, which would call such a transaction stale and ask for a new proposal.
    existingIndexOf(operation)
        .map(index -> new StoredExecution.Id(request.account(), consensus.key(), index))
        .flatMap(new ExecutionTable(sql)::find)
        .ifPresent(Executions::requireNotInDoubt);
    RevokedSigners rules =
        new RevokedSigners(
            sql, new AccountRules(state, request.policyId(), tables.of(consensus), nowMs / 1000));
    return new Ruling(state, rules, actors, rules.apply(operation, actors));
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
