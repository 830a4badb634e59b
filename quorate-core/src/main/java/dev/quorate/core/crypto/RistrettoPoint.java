package dev.quorate.core.crypto;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Sodium;

/** A ristretto255 element in the encoding of RFC 9496. */
public final class RistrettoPoint extends FixedBytes {
  private static final int LENGTH = 32;

  private RistrettoPoint(byte[] bytes) {
    super(bytes, LENGTH);
    // The bundled libsodium ignores the top bit, which the RFC requires to be clear.
    if (this.bytes[LENGTH - 1] < 0 || Sodium.isRistrettoPoint(this.bytes) != 1) {
      throw new Refusal(ErrorCode.INVALID_KEY, this + " is not a Ristretto point");
    }
  }

  public static RistrettoPoint fromBytes(byte[] bytes) {
    return new RistrettoPoint(bytes);
  }
}
