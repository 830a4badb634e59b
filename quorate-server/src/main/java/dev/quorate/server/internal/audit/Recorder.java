package dev.quorate.server.internal.audit;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.store.RateLimit;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Record, then release. A change and its audit rows commit together, and no result is returned
 * before they are durable. A refusal undoes the change and leaves a row of its own.
 */
public final class Recorder {
  private final Store store;
  private final Clock clock;
  private final RateLimit rateLimit;

  public Recorder(Store store, Clock clock, RateLimit rateLimit) {
    this.store = store;
    this.clock = clock;
    this.rateLimit = rateLimit;
  }

  public <T> T run(Attempt attempt, Function<Transaction, T> work) {
    Supplier<T> outcome = store.write(sql -> decide(sql, attempt, work));
    return outcome.get();
  }

  /** Records a refusal that came before or after the attempt's transaction. */
  public void refuse(Attempt attempt, Refusal refusal) {
    store.write(sql -> recordRefusal(sql, attempt, refusal, clock.millis()));
    attempt.markRefusalRecorded();
  }

  private <T> Supplier<T> decide(Sql sql, Attempt attempt, Function<Transaction, T> work) {
    Transaction transaction = new Transaction(sql, clock.millis());
    T result;
    try {
      attempt
          .payer()
          .ifPresent(caller -> rateLimit.charge(sql, "caller:" + caller, transaction.nowMs()));
      result = sql.atomically(() -> work.apply(transaction));
    } catch (Refusal refusal) {
      if (refusal.code() == ErrorCode.STORE_UNAVAILABLE) {
        throw refusal;
      }
      recordRefusal(sql, attempt, refusal, transaction.nowMs());
      return () -> {
        attempt.markRefusalRecorded();
        throw refusal;
      };
    }
    AuditLog.append(
        sql, transaction.nowMs(), transaction.events().stream().map(attempt::success).toList());
    return () -> result;
  }

  private static Refusal recordRefusal(Sql sql, Attempt attempt, Refusal refusal, long nowMs) {
    AuditLog.append(sql, nowMs, List.of(attempt.failure(refusal)));
    return refusal;
  }
}
