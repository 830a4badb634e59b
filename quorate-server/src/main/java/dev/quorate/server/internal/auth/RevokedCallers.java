package dev.quorate.server.internal.auth;

import dev.quorate.core.U64;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Watermarks;
import java.util.Map;
import java.util.stream.Collectors;

/** A restore never brings a revoked caller back, nor frees its name. */
public final class RevokedCallers implements Watermarks {
  @Override
  public String prefix() {
    return "revoked-caller/";
  }

  @Override
  public Map<String, U64> read(Sql sql) {
    return sql
        .list("SELECT name FROM caller WHERE revoked_at_ms IS NOT NULL", row -> row.text("name"))
        .stream()
        .collect(Collectors.toMap(name -> name, name -> U64.of(1)));
  }

  @Override
  public void raise(Sql sql, String name, U64 value, long nowMs) {
    sql.update(
        """
        INSERT INTO caller (name, roles, markets, created_at_ms, revoked_at_ms) VALUES (?, ?, '', ?, ?)
        ON CONFLICT (name) DO UPDATE SET revoked_at_ms = coalesce(caller.revoked_at_ms, excluded.revoked_at_ms)\
        """,
        name,
        Role.READER.name(),
        nowMs,
        nowMs);
  }
}
