package dev.quorate.core;

import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An exact unsigned 64-bit integer. */
public final class U64 implements Comparable<U64> {
  public static final U64 ZERO = new U64(0);
  public static final U64 MAX = new U64(-1);

  private static final Pattern DIGITS = Pattern.compile("[0-9]{1,20}");

  private final long bits;

  private U64(long bits) {
    this.bits = bits;
  }

  /** Refuses a negative value; {@link #fromBits} reaches the upper half of the range. */
  public static U64 of(long value) {
    if (value < 0) {
      throw outOfRange();
    }
    return new U64(value);
  }

  public static U64 fromBits(long bits) {
    return new U64(bits);
  }

  /** Takes ASCII decimal digits only: no sign, point or exponent. */
  public static U64 parse(String text) {
    if (!DIGITS.matcher(text).matches()) {
      throw outOfRange();
    }
    BigInteger value = new BigInteger(text);
    if (value.bitLength() > Long.SIZE) {
      throw outOfRange();
    }
    return new U64(value.longValue());
  }

  /** The same 64 bits as a Java long, which is negative from 2^63 upwards. */
  public long bits() {
    return bits;
  }

  /** The sum, or empty on overflow. */
  public Optional<U64> plus(U64 other) {
    U64 sum = new U64(bits + other.bits);
    return isAbove(sum) ? Optional.empty() : Optional.of(sum);
  }

  /** The sum, or {@link #MAX} on overflow. */
  public U64 saturatingPlus(long amount) {
    return plus(of(amount)).orElse(MAX);
  }

  public boolean isAbove(U64 other) {
    return compareTo(other) > 0;
  }

  public U64 max(U64 other) {
    return isAbove(other) ? this : other;
  }

  @Override
  public int compareTo(U64 other) {
    return Long.compareUnsigned(bits, other.bits);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof U64 that && bits == that.bits;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(bits);
  }

  @Override
  public String toString() {
    return Long.toUnsignedString(bits);
  }

  private static Refusal outOfRange() {
    return Refusal.invalid("expected a whole number from 0 to 18446744073709551615");
  }
}
