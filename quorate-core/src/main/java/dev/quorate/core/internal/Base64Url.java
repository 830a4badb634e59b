package dev.quorate.core.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import java.security.SecureRandom;
import java.util.Base64;

/** Unpadded base64url. Errors never quote the input. */
public final class Base64Url {
  private Base64Url() {}

  public static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  public static byte[] decode(String text) {
    try {
      return Base64.getUrlDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid("expected base64url");
    }
  }

  /** An unguessable name for something, of 256 bits. */
  public static String randomId(SecureRandom random) {
    return encode(Bytes32.random(random).toBytes());
  }
}
