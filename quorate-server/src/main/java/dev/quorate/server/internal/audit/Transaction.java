package dev.quorate.server.internal.audit;

import dev.quorate.core.U64;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.store.OneShots;
import dev.quorate.server.internal.store.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** One attempt's turn at the store. */
public final class Transaction {
  private final Sql sql;
  private final long nowMs;
  private final List<Map<AuditField, ?>> events = new ArrayList<>();

  private final Notary notary;
  private final Outbox outbox;
  private boolean reserved;

  Transaction(Sql sql, long nowMs, Notary notary, Outbox outbox) {
    this.notary = notary;
    this.outbox = outbox;
    this.sql = sql;
    this.nowMs = nowMs;
  }

  public Sql sql() {
    return sql;
  }

  /** Read after the write lock was taken, so a wait for it cannot stretch a time bound. */
  public long nowMs() {
    return nowMs;
  }

  public OneShots oneShots() {
    return new OneShots(sql, nowMs);
  }

  /** Adds an audit row, with these fields over the attempt's own, should the attempt succeed. */
  public void event(Map<AuditField, ?> fields) {
    events.add(fields);
  }

  /** Has people told, should the attempt succeed. If nobody listens, no notice is even made. */
  public void announce(Supplier<List<Notice>> notices) {
    outbox.add(sql, nowMs, notices);
  }

  public void announce(Notice notice) {
    announce(() -> List.of(notice));
  }

  /**
   * Declares that using this value is all that the transaction must never be able to do again. If
   * the witness has reserved it, the reply need not wait for a checkpoint.
   */
  public void onlySpends(String counter, U64 value) {
    reserved = notary.isReserved(sql, counter, value);
  }

  boolean isReserved() {
    return reserved;
  }

  List<Map<AuditField, ?>> events() {
    return events.isEmpty() ? List.of(Map.of()) : events;
  }
}
