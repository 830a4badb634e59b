package dev.quorate.bench.internal;

import dev.quorate.client.oracle.SignRequest;
import dev.quorate.core.U64;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.store.Database;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;

/** Ages an agent's store: the rows that signing leaves, truly chained, without the signing. */
final class History {
  private static final int ROWS_PER_COMMIT = 100_000;

  private History() {}

  /** The server may be running, but must be idle. */
  static void growTo(Agent agent, long rows) {
    Database database = Config.read(agent.config()).database();
    try (Store store = Store.open(database)) {
      while (agent.requests() < rows) {
        store.writeAlone(
            sql -> append(sql, agent, Math.min(rows, agent.requests() + ROWS_PER_COMMIT)));
      }
    }
  }

  private static boolean append(Sql sql, Agent agent, long upTo) {
    // Room for every index, or each row would spill a page.
    sql.update("PRAGMA cache_size = -1000000");
    U64 sequence =
        sql.list("SELECT max(sequence) AS last FROM sequence_binding", row -> row.u64("last"))
            .get(0);
    while (agent.requests() < upTo) {
      SignRequest request = agent.nextRequest();
      sequence = sequence.saturatingPlus(1);
      sql.update(
          "INSERT INTO sequence_binding VALUES (?, '', ?, ?, ?, ?)",
          Agent.SET.value(),
          sequence,
          Agent.MARKET.value(),
          request.epoch(),
          request.bundleHash());
      AuditLog.appendEvent(
          sql,
          System.currentTimeMillis(),
          new Attempt(Attempt.newRequestId(), "sign")
              .with(AuditField.CALLER, "admin")
              .with(AuditField.MARKET_ID, Agent.MARKET)
              .with(AuditField.EPOCH_ID, request.epoch())
              .with(AuditField.BUNDLE_HASH, request.bundleHash())
              .with(AuditField.SIGNER_SET_ID, Agent.SET)
              .with(AuditField.SEQUENCE, sequence)
              .with(AuditField.SIGNER_KEY, agent.key()));
    }
    return sql.update("UPDATE sequence_mark SET highest = ? WHERE side = 'AGENT'", sequence) == 1;
  }
}
