package dev.quorate.core.crypto;

import dev.quorate.core.internal.Hex;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;

/** A hash, salt or identifier of 32 bytes. */
public final class Bytes32 extends FixedBytes {
  public static final int LENGTH = 32;
  public static final Bytes32 ZERO = new Bytes32(new byte[LENGTH]);

  private Bytes32(byte[] bytes) {
    super(bytes, LENGTH);
  }

  public static Bytes32 fromBytes(byte[] bytes) {
    return new Bytes32(bytes);
  }

  public static Bytes32 fromHex(String hex) {
    return new Bytes32(Hex.decode(hex));
  }

  public static Bytes32 random(SecureRandom random) {
    byte[] bytes = new byte[LENGTH];
    random.nextBytes(bytes);
    return new Bytes32(bytes);
  }

  public static Bytes32 sha256(byte[] data) {
    try {
      return new Bytes32(MessageDigest.getInstance("SHA-256").digest(data));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
