package dev.quorate.core.crypto;

import dev.quorate.core.internal.Hex;

/** 64 bytes that may be a signature. Only {@link Ed25519PublicKey#verify} tells. */
public final class Ed25519Signature extends FixedBytes {
  public static final int LENGTH = 64;

  private Ed25519Signature(byte[] bytes) {
    super(bytes, LENGTH);
  }

  public static Ed25519Signature fromBytes(byte[] bytes) {
    return new Ed25519Signature(bytes);
  }

  public static Ed25519Signature fromHex(String hex) {
    return new Ed25519Signature(Hex.decode(hex));
  }
}
