package dev.quorate.server.internal.webhook;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.notice.Notice;
import java.security.SecureRandom;

/**
 * One event on its way to a receiver.
 *
 * @param id the same at each try; random, so that no event after a restore repeats an earlier one's
 * @param notice as {@link Notice#toJson} wrote it
 */
record Delivery(String id, long createdAtMs, String notice) {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int ID_DIGITS = 32;

  static Delivery of(Notice notice, long nowMs) {
    String id = "msg_" + Bytes32.random(RANDOM).toHex().substring(0, ID_DIGITS);
    return new Delivery(id, nowMs, Json.compact(notice.toJson()));
  }
}
