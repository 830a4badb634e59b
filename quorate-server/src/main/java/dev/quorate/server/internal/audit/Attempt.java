package dev.quorate.server.internal.audit;

import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Printable;
import dev.quorate.server.internal.store.RateLimit;
import dev.quorate.server.internal.store.Sql;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Who asked for what: the fields that every audit row of one request shares. */
public final class Attempt {
  private static final int MAX_VALUE = 65_536;

  private final Map<AuditField, String> fields = new EnumMap<>(AuditField.class);
  private @Nullable Payer payer;
  private boolean refusalRecorded;
  private boolean stranger;

  /** Whose allowance an attempt comes out of. */
  private record Payer(String name, RateLimit limit) {}

  public Attempt(String requestId, String action) {
    with(AuditField.REQUEST_ID, requestId).with(AuditField.ACTION, action);
  }

  /** An action by someone with access to the installation's own files. */
  public static Attempt local(String action) {
    return new Attempt(newRequestId(), action)
        .with(AuditField.CALLER, "local:" + System.getProperty("user.name"));
  }

  /** Starts with the time, which keeps the index on it compact. It is no secret. */
  public static String newRequestId() {
    HexFormat hex = HexFormat.of();
    return hex.toHexDigits(System.currentTimeMillis(), 12)
        + hex.toHexDigits(ThreadLocalRandom.current().nextLong());
  }

  public Attempt with(AuditField field, Object value) {
    fields.put(field, clean(value));
    return this;
  }

  /** Has the attempt charged, once, to an allowance that all instances share. */
  public void chargeTo(String allowance, RateLimit limit) {
    payer = new Payer(allowance, limit);
  }

  /** Charges it in a write of the caller's own, for work that has no audit row. */
  public void charge(Sql sql, long nowMs) {
    charge(sql, nowMs, 1);
  }

  /** The same for an attempt that does the work of several requests. */
  public void charge(Sql sql, long nowMs, int requests) {
    if (payer != null) {
      payer.limit().charge(sql, payer.name(), nowMs, requests);
    }
  }

  /**
   * A stranger has shown no credential. The recorder gives its refusals no row unasked, so that
   * they can be rationed.
   */
  public void markStranger(boolean isStranger) {
    stranger = isStranger;
  }

  public boolean isStranger() {
    return stranger;
  }

  public boolean isRefusalRecorded() {
    return refusalRecorded;
  }

  void markRefusalRecorded() {
    refusalRecorded = true;
  }

  void markCharged() {
    payer = null;
  }

  Map<AuditField, String> success(Map<AuditField, ?> more) {
    Map<AuditField, String> row = new EnumMap<>(fields);
    more.forEach((field, value) -> row.put(field, clean(value)));
    row.put(AuditField.RESULT, "success");
    return row;
  }

  Map<AuditField, String> failure(Refusal refusal) {
    Map<AuditField, String> row = new EnumMap<>(fields);
    row.put(AuditField.RESULT, "failure");
    row.put(AuditField.CODE, refusal.code().wireName());
    row.merge(AuditField.DETAIL, clean(refusal.getMessage()), (asked, why) -> why + " | " + asked);
    return row;
  }

  // Also removes what a database would store differently from how it was hashed.
  private static String clean(Object value) {
    return Printable.of(value.toString(), MAX_VALUE);
  }
}
