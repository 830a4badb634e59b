package dev.quorate.io.internal;

import dev.quorate.core.U64;

/** Fields that hold a moment. The units are a thousand apart, so a mix-up shows in the digits. */
public final class UnixTimes {
  /** 2001 in seconds. No moment that is meant in seconds is earlier. */
  private static final long FIRST_SECOND = 1_000_000_000L;

  private static final String SECONDS = "[0-9]{10}";
  private static final String MILLISECONDS = "[0-9]{13}";
  private static final String FINER = "[1-4]([0-9]{15}|[0-9]{18})";

  private UnixTimes() {}

  /** Refuses a moment of our times in another unit. */
  public static U64 milliseconds(Value field) {
    U64 value = field.u64();
    if (value.toString().matches(SECONDS)) {
      throw field.refuse(
          "%s is in seconds, but this is Unix milliseconds; write %s000".formatted(value, value));
    }
    if (value.toString().matches(FINER)) {
      throw field.refuse(value + " is in microseconds or less, but this is Unix milliseconds");
    }
    return value;
  }

  /** One end of a search, which also refuses a year or a date that was written as digits. */
  public static long boundInMilliseconds(Value field) {
    if (milliseconds(field).toString().matches("[0-9]{4,9}")) {
      throw field.refuse(field.u64() + " would be in 1970; this is Unix milliseconds, not a date");
    }
    return field.wholeNumber();
  }

  /** Refuses a moment in milliseconds. */
  public static long seconds(Value field) {
    String digits = Long.toString(field.wholeNumber());
    if (digits.matches(MILLISECONDS)) {
      throw field.refuse(
          "%s is in milliseconds, but this is Unix seconds; write %s"
              .formatted(digits, digits.substring(0, 10)));
    }
    return field.wholeNumber();
  }

  /** For a new plan, where 0 is no moment: also refuses a duration, or a date as digits. */
  public static long plannedSeconds(Value field) {
    long value = seconds(field);
    if (0 < value && value < FIRST_SECOND) {
      throw field.refuse(
          value + " would be long ago; this is Unix seconds, not a date or a duration");
    }
    return value;
  }
}
