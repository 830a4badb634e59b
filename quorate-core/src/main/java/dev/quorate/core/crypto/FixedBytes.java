package dev.quorate.core.crypto;

import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Hex;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable public value of a fixed length. It prints as hex and sorts by unsigned bytes. */
public abstract class FixedBytes implements Comparable<FixedBytes> {
  final byte[] bytes;

  FixedBytes(byte[] bytes, int length) {
    if (bytes.length != length) {
      throw Refusal.invalid(
          "expected %d bytes (%d hex digits), got %d".formatted(length, 2 * length, bytes.length));
    }
    this.bytes = bytes.clone();
  }

  public final byte[] toBytes() {
    return bytes.clone();
  }

  public final String toHex() {
    return Hex.encode(bytes);
  }

  @Override
  public final int compareTo(FixedBytes other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof FixedBytes that
        && getClass() == that.getClass()
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public final int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public final String toString() {
    return toHex();
  }
}
