package dev.quorate.core.crypto;

import java.security.SecureRandom;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Bytes that never print. A search for {@code expose} lists each place where they get out.
 *
 * <p>Closing wipes this copy. Copies made by the garbage collector or by callers are out of reach.
 */
public final class SecretBytes implements AutoCloseable {
  private final byte[] bytes;
  private boolean wiped;

  private SecretBytes(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Takes the bytes over, wiping the caller's array. */
  public static SecretBytes consume(byte[] bytes) {
    SecretBytes secret = new SecretBytes(bytes.clone());
    Arrays.fill(bytes, (byte) 0);
    return secret;
  }

  public static SecretBytes random(int length, SecureRandom random) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return new SecretBytes(bytes);
  }

  public int length() {
    return bytes.length;
  }

  /** Lends a copy to {@code use} and wipes that copy afterwards. */
  public <T> T expose(Function<byte[], T> use) {
    byte[] copy = copy();
    try {
      return use.apply(copy);
    } finally {
      Arrays.fill(copy, (byte) 0);
    }
  }

  @Override
  public synchronized void close() {
    Arrays.fill(bytes, (byte) 0);
    wiped = true;
  }

  @Override
  public String toString() {
    return "SecretBytes[redacted]";
  }

  private synchronized byte[] copy() {
    if (wiped) {
      throw new IllegalStateException("this secret has been wiped");
    }
    return bytes.clone();
  }
}
