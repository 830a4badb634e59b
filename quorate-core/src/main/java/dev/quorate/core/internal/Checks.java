package dev.quorate.core.internal;

import dev.quorate.core.Refusal;

/** Range checks that name the field. */
public final class Checks {
  public static final long MAX_U32 = 0xFFFF_FFFFL;

  private Checks() {}

  public static void inRange(String field, long value, long min, long max) {
    if (value < min || value > max) {
      throw Refusal.invalid(field + " must be from " + min + " to " + max + ", not " + value);
    }
  }
}
