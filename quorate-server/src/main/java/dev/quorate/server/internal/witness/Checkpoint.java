package dev.quorate.server.internal.witness;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.server.internal.audit.AuditLog;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a store held at one moment.
 *
 * @param number rises by one with each checkpoint of a store
 * @param floors every {@link Watermarks watermark} that the store has ever reached
 * @param reservations for each busy counter, how far it may go before the next checkpoint
 */
public record Checkpoint(
    String storeId,
    long number,
    long timeMs,
    AuditLog.Head head,
    Map<String, U64> floors,
    Map<String, U64> reservations)
    implements Message {

  static final String FORMAT = "QUORATE_CHECKPOINT_V1";

  public Checkpoint {
    floors = Collections.unmodifiableMap(new TreeMap<>(floors));
    reservations = Collections.unmodifiableMap(new TreeMap<>(reservations));
  }

  /** Both maps in one, with the higher value for a name that is in both. */
  static Map<String, U64> highestOf(Map<String, U64> first, Map<String, U64> second) {
    Map<String, U64> merged = new TreeMap<>(first);
    second.forEach((name, value) -> merged.merge(name, value, U64::max));
    return merged;
  }

  /** Longer than 32 bytes, so it can never be taken for a digest that a use signs. */
  @Override
  public byte[] signedBytes() {
    ByteWriter out = new ByteWriter();
    out.fields(storeId).u64(U64.of(number)).u64(U64.of(timeMs)).u64(U64.of(head.position()));
    out.fields(head.hash());
    for (Map<String, U64> marks : List.of(floors, reservations)) {
      out.u32(marks.size());
      marks.forEach((name, value) -> out.fields(name).u64(value));
    }
    return new ByteWriter().text(FORMAT).bytes(out.sha256()).toBytes();
  }
}
