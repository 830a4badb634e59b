package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The latest verdict on one key. Anyone may ask whether the server is ready, so asking must neither
 * cost a call to the key store each time nor queue threads behind a store that hangs.
 */
final class KeyHealth {
  static final Duration PASS_LASTS = Duration.ofSeconds(10);
  static final Duration FAILURE_LASTS = Duration.ofSeconds(2);

  private final LongSupplier nanoTime;
  private final AtomicBoolean checking = new AtomicBoolean();
  private volatile Verdict verdict;

  private record Verdict(@Nullable Refusal failure, long expiresAt) {}

  KeyHealth(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.verdict =
        new Verdict(
            new Refusal(ErrorCode.KEY_STORE_UNAVAILABLE, "a key is still being checked"),
            nanoTime.getAsLong());
  }

  /**
   * Repeats the verdict, which one caller at a time renews once it is old.
   *
   * @param routine the check for a key that passed last time
   * @param thorough the check for any other
   */
  void require(Runnable routine, Runnable thorough) {
    if (isOld() && checking.compareAndSet(false, true)) {
      try {
        // Another caller may have renewed it between the two conditions above.
        if (isOld()) {
          renew(verdict.failure() == null ? routine : thorough);
        }
      } finally {
        checking.set(false);
      }
    }
    Refusal failure = verdict.failure();
    if (failure != null) {
      throw failure;
    }
  }

  /** Runs the check now, whatever the age of the verdict. */
  void renew(Runnable check) {
    try {
      check.run();
      verdict = new Verdict(null, nanoTime.getAsLong() + PASS_LASTS.toNanos());
    } catch (Refusal failure) {
      verdict = new Verdict(failure, nanoTime.getAsLong() + FAILURE_LASTS.toNanos());
      throw failure;
    }
  }

  /** The key failed in use. It counts as failed until a check, due at once, says otherwise. */
  void doubt(Refusal failure) {
    verdict = new Verdict(failure, nanoTime.getAsLong());
  }

  private boolean isOld() {
    return nanoTime.getAsLong() - verdict.expiresAt() >= 0;
  }
}
