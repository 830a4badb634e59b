package dev.quorate.core.oracle;

import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Checks;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** A probability in billionths. */
public record Probability(long billionths) {
  private static final int DIGITS = 9;
  private static final long CERTAIN = 1_000_000_000;
  private static final BigDecimal ROUNDS_TO_ZERO = new BigDecimal("0.0000000005");

  public Probability {
    Checks.inRange("a probability in billionths", billionths, 0, CERTAIN);
  }

  /** Rounds to nine places, ties to even. */
  public static Probability of(BigDecimal value) {
    if (value.signum() < 0 || value.compareTo(BigDecimal.ONE) > 0) {
      throw Refusal.invalid("a probability is from 0 to 1");
    }
    // Rescaling a value such as 1e-999999999 would take gigabytes.
    if (value.compareTo(ROUNDS_TO_ZERO) <= 0) {
      return new Probability(0);
    }
    return new Probability(
        value.setScale(DIGITS, RoundingMode.HALF_EVEN).unscaledValue().longValueExact());
  }

  public BigDecimal toDecimal() {
    return BigDecimal.valueOf(billionths, DIGITS).stripTrailingZeros();
  }
}
