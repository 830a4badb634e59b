package dev.quorate.bench.internal;

import dev.quorate.client.oracle.SignRequest;
import dev.quorate.core.U64;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.util.ArrayList;
import java.util.List;

/** Ages an agent's store: the rows that signing leaves, truly chained, without the signing. */
final class History {
  private static final int BATCH = 1000;

  private History() {}

  /** A server may be running on it, if that is idle and this takes only moments. */
  static void growTo(Agent agent, long rows) {
    try (Store store = Store.open(Config.read(agent.config()).database())) {
      store.writeAlone(
          sql -> {
            // Room for every index, or each row would spill a page.
            sql.update("PRAGMA cache_size = -1000000");
            while (agent.requests() < rows) {
              append(sql, agent, Math.min(BATCH, rows - agent.requests()));
            }
            return sql.update(
                "INSERT OR REPLACE INTO sequence_mark (side, signer_set_id, scope, floor, highest)"
                    + " VALUES ('AGENT', ?, '', ?, ?)",
                Agent.SET.value(),
                U64.ZERO,
                U64.of(agent.requests()));
          });
    }
  }

  private static void append(Sql sql, Agent agent, long count) {
    List<Attempt> events = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      SignRequest request = agent.nextRequest();
      U64 sequence = U64.of(agent.requests());
      sql.update(
          "INSERT INTO sequence_binding (signer_set_id, scope, sequence, market_id, epoch_id,"
              + " bundle_hash) VALUES (?, '', ?, ?, ?, ?)",
          Agent.SET.value(),
          sequence,
          Agent.MARKET.value(),
          request.epoch(),
          request.bundleHash());
      events.add(
          new Attempt(Attempt.newRequestId(), "sign")
              .with(AuditField.CALLER, "admin")
              .with(AuditField.MARKET_ID, Agent.MARKET)
              .with(AuditField.EPOCH_ID, request.epoch())
              .with(AuditField.BUNDLE_HASH, request.bundleHash())
              .with(AuditField.SIGNER_SET_ID, Agent.SET)
              .with(AuditField.SEQUENCE, sequence)
              .with(AuditField.SIGNER_KEY, agent.key()));
    }
    AuditLog.appendEvents(sql, System.currentTimeMillis(), events);
  }
}
