package dev.quorate.core.crypto.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;

/** An integer modulo the group order L. It may be secret, so it never prints. */
public final class Scalar {
  public static final int LENGTH = 32;
  public static final Scalar ZERO = of(0);
  public static final Scalar ONE = of(1);

  private static final int WIDE_LENGTH = 64;

  final byte[] bytes;

  private Scalar(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Scalar of(int value) {
    return new Scalar(Arrays.copyOf(new ByteWriter().u32(value).toBytes(), LENGTH));
  }

  /** Refuses anything but the one encoding of a value below L. */
  public static Scalar decode(byte[] bytes) {
    Scalar reduced = reduce(Arrays.copyOf(bytes, WIDE_LENGTH));
    if (!MessageDigest.isEqual(reduced.bytes, bytes)) {
      throw new Refusal(
          ErrorCode.INVALID_SHARE, "a scalar is 32 little-endian bytes, below the group order");
    }
    return reduced;
  }

  /** Reduces 64 little-endian bytes, and wipes them. */
  public static Scalar reduce(byte[] wide) {
    Checks.inRange("the length of a wide scalar", wide.length, WIDE_LENGTH, WIDE_LENGTH);
    byte[] reduced = new byte[LENGTH];
    Sodium.reduceScalar(reduced, wide);
    Arrays.fill(wide, (byte) 0);
    return new Scalar(reduced);
  }

  /** SHA-512 of the parts, reduced. */
  public static Scalar hash(byte[]... parts) {
    return reduce(Hashes.sha512(parts));
  }

  public static Scalar random(SecureRandom random) {
    byte[] wide = new byte[WIDE_LENGTH];
    random.nextBytes(wide);
    return reduce(wide);
  }

  public Scalar plus(Scalar other) {
    byte[] sum = new byte[LENGTH];
    Sodium.addScalars(sum, bytes, other.bytes);
    return new Scalar(sum);
  }

  public Scalar minus(Scalar other) {
    byte[] difference = new byte[LENGTH];
    Sodium.subtractScalars(difference, bytes, other.bytes);
    return new Scalar(difference);
  }

  public Scalar times(Scalar other) {
    byte[] product = new byte[LENGTH];
    Sodium.multiplyScalars(product, bytes, other.bytes);
    return new Scalar(product);
  }

  public Scalar dividedBy(Scalar other) {
    byte[] inverse = new byte[LENGTH];
    Sodium.require(Sodium.invertScalar(inverse, other.bytes));
    return times(new Scalar(inverse));
  }

  public boolean isZero() {
    return MessageDigest.isEqual(bytes, ZERO.bytes);
  }

  public byte[] toBytes() {
    return bytes.clone();
  }

  @Override
  public String toString() {
    return "Scalar[redacted]";
  }
}
