package dev.quorate.server.internal.threshold.fleet;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.time.Clock;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Short-lived state in memory, under ids that are taken only once. */
final class Expiring<T> {
  private static final int MAX_ENTRIES = 100_000;

  private final Clock clock;
  private final Consumer<T> discard;
  private final Map<String, Entry<T>> entries = new LinkedHashMap<>();

  private record Entry<T>(@Nullable T value, long expiresAtMs) {}

  Expiring(Clock clock, Consumer<T> discard) {
    this.clock = clock;
    this.discard = discard;
  }

  synchronized void put(String id, T value, long expiresAtMs) {
    sweep();
    if (entries.size() >= MAX_ENTRIES
        || entries.putIfAbsent(id, new Entry<>(value, expiresAtMs)) != null) {
      discard.accept(value);
      throw new Refusal(
          ErrorCode.STALE_TRANSCRIPT, "that id has been used, or too much is under way");
    }
  }

  synchronized T get(String id) {
    Entry<T> entry = entries.get(id);
    if (entry == null || entry.value() == null || entry.expiresAtMs() <= clock.millis()) {
      throw new Refusal(
          ErrorCode.STALE_TRANSCRIPT,
          "that id is spent, has expired, or was lost in a restart; begin again");
    }
    return entry.value();
  }

  /** The id stays taken until it expires. */
  synchronized T take(String id) {
    T value = get(id);
    entries.computeIfPresent(id, (unused, entry) -> new Entry<>(null, entry.expiresAtMs()));
    return value;
  }

  /** Entries have much the same life, so the oldest expire first. */
  synchronized void sweep() {
    for (Iterator<Entry<T>> oldest = entries.values().iterator(); oldest.hasNext(); ) {
      Entry<T> entry = oldest.next();
      if (entry.expiresAtMs() > clock.millis()) {
        return;
      }
      Optional.ofNullable(entry.value()).ifPresent(discard);
      oldest.remove();
    }
  }
}
