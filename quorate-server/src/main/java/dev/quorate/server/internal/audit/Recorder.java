package dev.quorate.server.internal.audit;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Record, then release. A change and its audit rows commit together, and no result is returned
 * before they are durable and witnessed. A refusal undoes the change and leaves a row of its own.
 */
public final class Recorder {
  private final Store store;
  private final Clock clock;

  private final Notary notary;
  private final Outbox outbox;

  public Recorder(Store store, Clock clock, Notary notary, Outbox outbox) {
    this.store = store;
    this.clock = clock;

    this.notary = notary;
    this.outbox = outbox;
  }

  public <T> T run(Attempt attempt, Function<Transaction, T> work) {
    Supplier<T> outcome = store.write(sql -> decide(sql, attempt, work));
    attempt.markCharged();
    return outcome.get();
  }

  /**
   * Records a refusal that came before or after the attempt's transaction. If the caller is over
   * its rate limit, that is thrown instead and nothing is recorded.
   */
  public void refuse(Attempt attempt, Refusal refusal) {
    Optional<Refusal> overLimit =
        store.write(
            sql -> {
              Optional<Refusal> limited = charge(sql, attempt, clock.millis());
              if (limited.isEmpty()) {
                recordRefusal(sql, attempt, refusal, clock.millis());
              }
              return limited;
            });
    attempt.markCharged();
    if (overLimit.isPresent()) {
      throw overLimit.get();
    }
    attempt.markRefusalRecorded();
  }

  private Optional<Refusal> charge(Sql sql, Attempt attempt, long nowMs) {
    try {
      attempt.charge(sql, nowMs);
      return Optional.empty();
    } catch (Refusal refusal) {
      if (refusal.code() != ErrorCode.RATE_LIMITED) {
        throw refusal;
      }
      return Optional.of(refusal);
    }
  }

  private <T> Supplier<T> decide(Sql sql, Attempt attempt, Function<Transaction, T> work) {
    Transaction transaction = new Transaction(sql, clock.millis(), notary, outbox);
    Optional<Refusal> overLimit = charge(sql, attempt, transaction.nowMs());
    if (overLimit.isPresent()) {
      return () -> {
        throw overLimit.get();
      };
    }
    T result;
    try {
      result = sql.atomically(() -> work.apply(transaction));
    } catch (Refusal refusal) {
      if (refusal.code() == ErrorCode.STORE_UNAVAILABLE) {
        throw refusal;
      }
      if (attempt.isStranger()) {
        return () -> {
          throw refusal;
        };
      }
      recordRefusal(sql, attempt, refusal, transaction.nowMs());
      return () -> {
        attempt.markRefusalRecorded();
        throw refusal;
      };
    }
    AuditLog.Head last =
        AuditLog.append(
            sql, transaction.nowMs(), transaction.events().stream().map(attempt::success).toList());
    return () -> {
      if (!transaction.isReserved()) {
        notary.cover(last);
      }
      return result;
    };
  }

  private static void recordRefusal(Sql sql, Attempt attempt, Refusal refusal, long nowMs) {
    AuditLog.append(sql, nowMs, List.of(attempt.failure(refusal)));
  }
}
