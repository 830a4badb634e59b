package dev.quorate.server.internal.account;

import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base58;
import dev.quorate.server.internal.store.Sql;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The transactions of one consensus, each with what became of it. */
record History(Sql sql, String account, Bytes32 consensusKey, Explorer explorer) {
  // In these, the signature has left the server, so the witness is known to cover it.
  private static final Set<State> PUBLIC =
      Set.of(State.SENT, State.LANDED, State.FAILED, State.UNKNOWN);

  HistoryEntry entry(U64 index) {
    return withOutcome(new AccountTables.Of(sql, consensusKey).entry(index));
  }

  List<HistoryEntry> latest(U64 upTo, int limit) {
    return new AccountTables.Of(sql, consensusKey)
        .latest(upTo, limit).stream().map(this::withOutcome).toList();
  }

  private HistoryEntry withOutcome(HistoryEntry stored) {
    StoredExecution.Id id =
        new StoredExecution.Id(account, consensusKey, stored.transaction().index());
    return new HistoryEntry(
        stored.transaction(),
        stored.facts(),
        new ExecutionTable(sql)
            .find(id)
            .map(each -> outcomeOf(each, stored.transaction().payload())));
  }

  private HistoryEntry.Outcome outcomeOf(StoredExecution execution, Payload payload) {
    Optional<String> id =
        Optional.ofNullable(execution.signature())
            .filter(
                unused -> payload instanceof Payload.OnSolana && PUBLIC.contains(execution.state()))
            .map(signature -> Base58.encode(signature.toBytes()));
    return new HistoryEntry.Outcome(
        execution.report(),
        // Schema 9 kept no times.
        Optional.of(execution.executedAtMs()).filter(ms -> ms > 0).map(Instant::ofEpochMilli),
        id,
        id.map(explorer::linkTo));
  }
}
