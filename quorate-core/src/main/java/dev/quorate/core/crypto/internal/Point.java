package dev.quorate.core.crypto.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An element of the prime-order group, the identity included. */
public final class Point {
  public static final int LENGTH = 32;
  public static final Point IDENTITY = new Point(Scalar.ONE.toBytes());

  private static final Scalar MINUS_ONE = Scalar.ZERO.minus(Scalar.ONE);

  private final byte[] bytes;

  private Point(byte[] bytes) {
    this.bytes = bytes;
  }

  /**
   * RFC 9591 section 6.1: refuses a non-canonical encoding, the identity, and every point outside
   * the prime-order group. The bundled libsodium's own check passes a good point plus the point of
   * order 2, so this tests that (L-1)P = -P instead.
   */
  public static Point decode(byte[] encoded) {
    byte[] bytes = encoded.clone();
    byte[] product = new byte[LENGTH];
    if (bytes.length == LENGTH && Sodium.multiplyPoint(product, MINUS_ONE.bytes, bytes) == 0) {
      // Negation flips the sign bit.
      product[LENGTH - 1] ^= (byte) 0x80;
      if (Arrays.equals(product, bytes)) {
        return new Point(bytes);
      }
    }
    throw new Refusal(
        ErrorCode.INVALID_KEY, "not a point of Ed25519's prime-order group, or the identity");
  }

  public static Point baseTimes(Scalar scalar) {
    if (scalar.isZero()) {
      return IDENTITY;
    }
    byte[] product = new byte[LENGTH];
    Sodium.require(Sodium.multiplyBase(product, scalar.bytes));
    return new Point(product);
  }

  public Point times(Scalar scalar) {
    if (scalar.isZero() || equals(IDENTITY)) {
      return IDENTITY;
    }
    byte[] product = new byte[LENGTH];
    Sodium.require(Sodium.multiplyPoint(product, scalar.bytes, bytes));
    return new Point(product);
  }

  public Point plus(Point other) {
    if (equals(IDENTITY)) {
      return other;
    }
    byte[] sum = new byte[LENGTH];
    Sodium.require(Sodium.addPoints(sum, bytes, other.bytes));
    return new Point(sum);
  }

  public byte[] toBytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Point that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }
}
