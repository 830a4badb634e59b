package dev.quorate.server.internal.store;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Checks;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A steady rate with a burst allowance (the generic cell rate algorithm). Its whole state is one
 * time, so it can be kept in the store and charged inside a request's own transaction.
 *
 * @param perSecond 0 turns the limit off
 */
public record RateLimit(int perSecond, int burst) {
  public static final RateLimit OFF = new RateLimit(0, 1);

  private static final long MICROS = 1_000_000;

  public RateLimit {
    Checks.inRange("per_second", perSecond, 0, MICROS);
    Checks.inRange("burst", burst, 1, MICROS);
  }

  /** Charges one request to a key whose allowance every instance shares. */
  public void charge(Sql sql, String key, long nowMs) {
    charge(sql, key, nowMs, 1);
  }

  /** The same for the work of several requests. It takes at most the whole burst. */
  public void charge(Sql sql, String key, long nowMs, int requests) {
    if (perSecond > 0) {
      long paidUntil =
          sql.first(
                  "SELECT paid_until_us FROM rate_limit WHERE name = ?",
                  row -> row.number("paid_until_us"),
                  key)
              .orElse(0L);
      if (paidUntil == 0) {
        // Each new address adds a row, so that is when those that are paid up go.
        sql.update("DELETE FROM rate_limit WHERE paid_until_us < ?", (nowMs - 60_000) * 1000);
      }
      sql.update(
          """
          INSERT INTO rate_limit (name, paid_until_us) VALUES (?, ?)
          ON CONFLICT (name) DO UPDATE SET paid_until_us = excluded.paid_until_us\
          """,
          key,
          charge(paidUntil, nowMs, Math.min(requests, burst)));
    }
  }

  /** Charges one request to a key whose allowance this process keeps to itself. */
  public void charge(ConcurrentHashMap<String, Long> local, String key, long nowMs) {
    if (perSecond > 0) {
      local.compute(
          key, (unused, paidUntil) -> charge(paidUntil == null ? 0 : paidUntil, nowMs, 1));
    }
  }

  private long charge(long paidUntilMicros, long nowMs, int requests) {
    long now = nowMs * 1000;
    long cost = MICROS / perSecond;
    long allowance = cost * burst;
    // A debt this large means that the clock went back or the limit changed; it is forgiven.
    boolean stale = paidUntilMicros - now > allowance + MICROS;
    long paidUntil = (stale ? now : Math.max(paidUntilMicros, now)) + cost * requests;
    long excess = paidUntil - now - allowance;
    if (excess > 0) {
      throw new Refusal(
              ErrorCode.RATE_LIMITED,
              "over the limit of " + perSecond + " requests a second; slow down")
          .with(Refusal.RETRY_AFTER_MS, (excess + 999) / 1000);
    }
    return paidUntil;
  }
}
