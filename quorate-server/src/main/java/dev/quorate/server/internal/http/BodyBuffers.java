package dev.quorate.server.internal.http;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The memory that holds request bodies. Room is taken as bytes arrive, so merely declaring a length
 * takes none, and a slow upload gives way when another needs its room.
 */
final class BodyBuffers {
  // Ordinary requests are never refused for room; the limit on connections bounds them.
  private static final int UNCOUNTED_BYTES = 8 << 10;
  private static final long SLOW_NANOS = Duration.ofSeconds(2).toNanos();
  private static final byte[] NOTHING = new byte[0];

  private final Set<Buffer> arriving = new LinkedHashSet<>();
  private final LongSupplier nanoTime;
  private long free;

  BodyBuffers(long bytes, LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.free = bytes;
  }

  /** One body, of at most {@code capacity} bytes. */
  final class Buffer {
    private final int capacity;
    private byte[] bytes = NOTHING;
    private int length;
    private int counted;
    private long countedSince;
    private boolean lost;

    // Once set, other threads may take the room away, so every access holds the lock.
    private boolean shared;

    Buffer(int capacity) {
      this.capacity = capacity;
    }

    void append(ByteBuffer more) {
      int needed = length + more.remaining();
      if (!shared && needed <= UNCOUNTED_BYTES) {
        copy(more, Math.min(capacity, UNCOUNTED_BYTES));
        return;
      }
      shared = true;
      synchronized (BodyBuffers.this) {
        int size = needed <= counted ? counted : Math.min(capacity, 2 * needed);
        if (!lost && reserve(size)) {
          copy(more, size);
        } else {
          drop();
        }
      }
    }

    /** The whole body, or null if there was no room for it. The room stays taken until release. */
    byte @Nullable [] finish() {
      if (shared) {
        synchronized (BodyBuffers.this) {
          arriving.remove(this);
        }
      }
      if (lost) {
        return null;
      }
      bytes = length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
      return bytes;
    }

    void release() {
      if (shared) {
        synchronized (BodyBuffers.this) {
          drop();
        }
      }
    }

    private void copy(ByteBuffer more, int size) {
      int count = more.remaining();
      if (length + count > bytes.length) {
        bytes = Arrays.copyOf(bytes, size);
      }
      more.get(bytes, length, count);
      length += count;
    }

    private boolean reserve(int size) {
      long now = nanoTime.getAsLong();
      if (arriving.add(this)) {
        countedSince = now;
      }
      while (size - counted > free) {
        Buffer oldest = arriving.iterator().next();
        if (oldest.equals(this) || now - oldest.countedSince < SLOW_NANOS) {
          return false;
        }
        oldest.drop();
      }
      free -= size - counted;
      counted = size;
      return true;
    }

    private void drop() {
      arriving.remove(this);
      free += counted;
      counted = 0;
      bytes = NOTHING;
      lost = true;
    }
  }
}
