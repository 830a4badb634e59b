package dev.quorate.server.internal.http;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.io.AbstractEndPoint;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Closes connections that keep the server waiting. An idle timeout alone would not: one byte now
 * and then resets it.
 */
final class Connections implements Connection.Listener {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Duration PATIENCE_WHEN_CROWDED = Duration.ofSeconds(1);
  private static final Duration SWEEP = Duration.ofMillis(250);
  private static final int PROGRESS_BYTES = 64 << 10;
  private static final int HEAP_BYTES_EACH = 128 << 10;
  private static final int MOST = 16_384;

  // Each holds a thread, and its reply.
  private static final int MAX_UNREAD_REPLIES = 32;

  private final Map<Connection, Watch> open = new ConcurrentHashMap<>();
  private final int limit;
  private final Metrics metrics;

  /** One connection. Only the sweep reads and writes its progress. */
  static final class Watch {
    private final Connection connection;

    // A count, since the next request can begin before the last one's thread has returned.
    private final AtomicInteger served = new AtomicInteger();
    private final AtomicInteger turnsHeld = new AtomicInteger();
    private long progress = -1;
    private long progressedAt;

    private Watch(Connection connection) {
      this.connection = connection;
    }

    /** Until {@link #endServing}, it is the client that waits. */
    void beginServing() {
      served.incrementAndGet();
    }

    void endServing() {
      served.decrementAndGet();
    }

    /** Runs work that others queue behind, which a reply left unread must not hold up. */
    void whileOthersWait(Runnable work) {
      turnsHeld.incrementAndGet();
      try {
        work.run();
      } finally {
        turnsHeld.decrementAndGet();
      }
    }

    private long stalledNanos(long now) {
      long reached =
          connection.getMessagesIn()
              + connection.getMessagesOut()
              + (connection.getBytesIn() + connection.getBytesOut()) / PROGRESS_BYTES;
      if (reached != progress || (served.get() > 0 && !hasUnreadReply())) {
        progress = reached;
        progressedAt = now;
      }
      return now - progressedAt;
    }

    private boolean hasUnreadReply() {
      return connection.getEndPoint() instanceof AbstractEndPoint end
          && end.getWriteFlusher().isPending();
    }
  }

  Connections(long heapBytes, Metrics metrics) {
    this.limit = (int) Math.min(MOST, heapBytes / HEAP_BYTES_EACH);
    this.metrics = metrics;
  }

  int limit() {
    return limit;
  }

  Watch of(Connection connection) {
    Watch watch = open.get(connection);
    return watch == null ? new Watch(connection) : watch;
  }

  @Override
  public void onOpened(Connection connection) {
    open.put(connection, new Watch(connection));
  }

  @Override
  public void onClosed(Connection connection) {
    open.remove(connection);
  }

  /** Until the scheduler stops. It has its own thread, so this goes on when all others are held. */
  void sweepOn(Scheduler scheduler) {
    scheduler.schedule(
        () -> {
          try {
            sweep(System.nanoTime());
          } finally {
            sweepOn(scheduler);
          }
        },
        SWEEP);
  }

  void sweep(long now) {
    List<Watch> stalled = new ArrayList<>();
    int unread = 0;
    for (Watch watch : open.values()) {
      unread += watch.hasUnreadReply() ? 1 : 0;
      if (watch.stalledNanos(now) >= PATIENCE_WHEN_CROWDED.toNanos()) {
        stalled.add(watch);
      }
    }
    stalled.sort(Comparator.comparingLong(watch -> watch.progressedAt - now));
    int surplus = open.size() - limit * 3 / 4;
    for (int i = 0; i < stalled.size(); i++) {
      Watch watch = stalled.get(i);
      if (watch.hasUnreadReply() && (unread > MAX_UNREAD_REPLIES || watch.turnsHeld.get() > 0)) {
        unread--;
        close(watch, "unread_reply");
      } else if (i < surplus) {
        close(watch, "crowded");
      } else if (now - watch.progressedAt >= PATIENCE.toNanos()) {
        close(watch, "stalled");
      }
    }
  }

  private void close(Watch watch, String reason) {
    metrics.count("connections.dropped", "reason", reason);
    watch.connection.getEndPoint().close();
  }
}
