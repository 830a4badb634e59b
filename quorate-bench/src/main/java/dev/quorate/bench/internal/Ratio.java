package dev.quorate.bench.internal;

import java.math.BigDecimal;
import java.util.Locale;

/** A measurement over its baseline from the same run, and the target that it is held to. */
enum Ratio {
  SIGN_VS_NOOP(Bound.AT_LEAST, 0.25),
  VERIFY_VS_JDK(Bound.AT_LEAST, 10),
  FROST_VS_NOBLE(Bound.AT_LEAST, 20),
  FROST_VS_RUST(Bound.AT_MOST, 2),
  FLEET_VS_SINGLE(Bound.AT_MOST, 3),
  SIGN_AT_10X(Bound.AT_LEAST, 0.8);

  private final Bound bound;
  private final double target;

  private enum Bound {
    AT_LEAST,
    AT_MOST
  }

  Ratio(Bound bound, double target) {
    this.bound = bound;
    this.target = target;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  String target() {
    return (bound == Bound.AT_LEAST ? "at least " : "at most ")
        + BigDecimal.valueOf(target).stripTrailingZeros().toPlainString();
  }

  boolean isMetBy(double value) {
    return bound == Bound.AT_LEAST ? value >= target : value <= target;
  }
}
