package dev.quorate.server.internal.witness;

import dev.quorate.core.U64;
import dev.quorate.server.internal.store.Sql;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Lets a busy counter run ahead of the checkpoints. A quiet one reserves nothing and has each use
 * checkpointed, so a crash leaves no gap in it.
 *
 * <p>The table never holds more than the witness does: a reservation goes to the witness before it
 * is in the table, and leaves the witness one checkpoint after it has left the table.
 */
final class Reservations {
  private static final int BUSY_USES_PER_INTERVAL = 32;
  private static final int INTERVALS_AHEAD = 4;
  private static final int MAX_AHEAD = 16_384;

  // Only tidiness rests on this. An expired reservation that is still in the table is still safe.
  private static final long LIFE_MS = 3000;

  private Map<String, Demand> current = new HashMap<>();
  private Map<String, Demand> previous = Map.of();

  private record Demand(long uses, U64 highest) {
    Demand plus(Demand other) {
      return new Demand(uses + other.uses, highest.max(other.highest));
    }
  }

  boolean covers(Sql sql, String counter, U64 value) {
    synchronized (this) {
      current.merge(counter, new Demand(1, value), Demand::plus);
    }
    return sql
        .listShared(
            "SELECT ceiling FROM reservation WHERE name = ?", row -> row.u64("ceiling"), counter)
        .stream()
        .anyMatch(ceiling -> !value.isAbove(ceiling));
  }

  synchronized void beginInterval() {
    previous = current;
    current = new HashMap<>();
  }

  /** Renews the table, and returns what the witness must hold before that is committed. */
  Map<String, U64> renew(Sql sql, long nowMs) {
    Map<String, U64> held = held(sql);
    Map<String, U64> wanted = wanted();
    Map<String, U64> all = Checkpoint.highestOf(held, wanted);
    sql.update("DELETE FROM reservation WHERE expires_at_ms < ?", nowMs);
    for (String name : wanted.keySet()) {
      sql.update(
          """
          INSERT INTO reservation (name, ceiling, expires_at_ms) VALUES (?, ?, ?)
          ON CONFLICT (name) DO UPDATE SET ceiling = excluded.ceiling, expires_at_ms = excluded.expires_at_ms\
          """,
          name,
          all.get(name),
          nowMs + LIFE_MS);
    }
    return all;
  }

  /** Empties the table. Other instances just reserve again. */
  synchronized int releaseAll(Sql sql) {
    current.clear();
    previous = Map.of();
    return sql.update("DELETE FROM reservation");
  }

  private synchronized Map<String, U64> wanted() {
    Map<String, U64> wanted = new TreeMap<>();
    current.forEach(
        (name, now) -> {
          long uses = Math.max(now.uses(), previous.getOrDefault(name, now).uses());
          if (uses >= BUSY_USES_PER_INTERVAL) {
            wanted.put(
                name, now.highest().saturatingPlus(Math.min(uses * INTERVALS_AHEAD, MAX_AHEAD)));
          }
        });
    return wanted;
  }

  private static Map<String, U64> held(Sql sql) {
    return sql
        .list(
            "SELECT name, ceiling FROM reservation",
            row -> Map.entry(row.text("name"), row.u64("ceiling")))
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}
