package dev.quorate.server.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.store.OneShots;
import java.security.SecureRandom;
import java.time.Duration;

/** A nonce that works once, for five minutes, for a passkey or for a wallet. */
record Challenge(String nonce, long issuedAtMs) {
  private static final String KIND = "log-in challenge";
  private static final Duration LIFE = Duration.ofMinutes(5);
  private static final int NONCE_BYTES = 16;

  /** In hex, because a wallet takes only letters and digits as a nonce. */
  static Challenge issue(OneShots shots) {
    byte[] random = new byte[NONCE_BYTES];
    new SecureRandom().nextBytes(random);
    String nonce = Hex.encode(random);
    shots.put(KIND, idOf(nonce), "", Json.object(), shots.nowMs() + LIFE.toMillis(), 1);
    return new Challenge(nonce, shots.nowMs());
  }

  /** Refuses a nonce that is unknown, spent or expired. */
  static Challenge find(OneShots shots, String nonce) {
    return new Challenge(nonce, shots.peek(KIND, idOf(nonce)).expiresAtMs() - LIFE.toMillis());
  }

  /** A passkey's log-in carries the challenge's id, and not its nonce. */
  static void requireUnspent(OneShots shots, String id) {
    shots.peek(KIND, id);
  }

  static void spend(OneShots shots, String id) {
    shots.take(KIND, id);
  }

  /** The WebAuthn challenge of a log-in. The browser hashes it, so it is never an approval's. */
  static String idOf(String nonce) {
    return hashOf("Quorate console log-in, version 1: " + nonce);
  }

  /** The WebAuthn challenge with which a passkey agrees to a statement. */
  String toConfirm(String statement) {
    return hashOf("Quorate console confirmation, version 1: " + nonce + "\n" + statement);
  }

  static String hashOf(String text) {
    return Base64Url.encode(Bytes32.sha256(text.getBytes(UTF_8)).toBytes());
  }
}
