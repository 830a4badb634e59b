package dev.quorate.core.crypto;

import dev.quorate.core.internal.Hex;

/** Immutable public bytes of any length. */
public final class Blob extends FixedBytes {
  private Blob(byte[] bytes) {
    super(bytes, bytes.length);
  }

  public static Blob fromBytes(byte[] bytes) {
    return new Blob(bytes);
  }

  public static Blob fromHex(String hex) {
    return new Blob(Hex.decode(hex));
  }

  public int length() {
    return bytes.length;
  }
}
