package dev.quorate.server.internal.keystore.pkcs11;

import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Hex;
import java.security.SecureRandom;

/** {@code CKA_ID}, which pairs a key's two objects and, unlike a handle, outlives a session. */
record KeyId(String hex) {
  private static final String PREFIX = "id:";

  static KeyId of(byte[] bytes) {
    return new KeyId(Hex.encode(bytes));
  }

  static KeyId random() {
    byte[] bytes = new byte[16];
    new SecureRandom().nextBytes(bytes);
    return of(bytes);
  }

  static KeyId parse(String reference) {
    if (!reference.matches(PREFIX + "(\\p{XDigit}{2}){1,128}")) {
      throw Refusal.invalid("name a key in the token as id:HEX or label:TEXT");
    }
    return of(Hex.decode(reference.substring(PREFIX.length())));
  }

  byte[] toBytes() {
    return Hex.decode(hex);
  }

  String reference() {
    return PREFIX + hex;
  }
}
