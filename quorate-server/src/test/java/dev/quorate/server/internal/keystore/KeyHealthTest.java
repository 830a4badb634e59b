package dev.quorate.server.internal.keystore;

import static dev.quorate.server.internal.testing.Fixtures.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class KeyHealthTest {
  private final Refusal outage = new Refusal(ErrorCode.KEY_STORE_UNAVAILABLE, "down");

  // Close to where the counter wraps, which System.nanoTime may be.
  private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - 1);
  private final KeyHealth health = new KeyHealth(now::get);
  private final List<String> checks = new ArrayList<>();
  private boolean down;

  private void check(String kind) {
    checks.add(kind);
    if (down) {
      throw outage;
    }
  }

  private void ask() {
    health.require(() -> check("routine"), () -> check("thorough"));
  }

  @Test
  void aPassIsRepeatedUntilItIsOld() {
    ask();
    now.addAndGet(KeyHealth.PASS_LASTS.toNanos() - 1);
    ask();
    assertThat(checks).containsExactly("thorough");

    now.incrementAndGet();
    ask();
    assertThat(checks).containsExactly("thorough", "routine");
  }

  @Test
  void aFailureIsRepeatedTooAndOnlyAThoroughCheckEndsIt() {
    down = true;
    assertThatThrownBy(this::ask).isSameAs(outage);
    down = false;
    assertThatThrownBy(this::ask).isSameAs(outage);

    now.addAndGet(KeyHealth.FAILURE_LASTS.toNanos());
    ask();
    assertThat(checks).containsExactly("thorough", "thorough");
  }

  @Test
  void aKeyThatFailedInUseIsNotReadyWhileItIsCheckedAndNobodyWaits() {
    ask();
    health.doubt(outage);

    health.require(
        () -> check("routine"),
        () -> together(4, i -> assertThatThrownBy(this::ask).isSameAs(outage)));

    ask();
    assertThat(checks).containsExactly("thorough");
  }
}
