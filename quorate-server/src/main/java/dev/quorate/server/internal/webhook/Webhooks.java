package dev.quorate.server.internal.webhook;

import dev.quorate.server.internal.audit.Notary;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Threads;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running server's deliveries. Each webhook has a thread, so a dead one holds up no other. */
public final class Webhooks implements AutoCloseable {
  private static final long INTERVAL_MS = 250;
  private static final long PATIENCE_SECONDS = 2;

  private final List<Receiver> receivers;
  private final List<Courier> couriers = new ArrayList<>();
  private final ScheduledExecutorService timer;

  /** Reads every webhook's files, so that a bad one stops the start. */
  public Webhooks(List<WebhookSettings> settings) {
    this.receivers = settings.stream().map(Receiver::of).toList();
    this.timer =
        Executors.newScheduledThreadPool(receivers.size(), Threads.daemon("quorate-webhooks"));
  }

  /** Call once the server is sure to run. */
  public void start(
      @Nullable String consoleOrigin, Store store, Notary notary, Clock clock, Metrics metrics) {
    for (Receiver receiver : receivers) {
      Courier courier = new Courier(receiver, consoleOrigin, store, notary, clock, metrics);
      couriers.add(courier);
      var unused =
          timer.scheduleWithFixedDelay(
              () -> courier.deliverWhatIsDue(timer::isShutdown),
              0,
              INTERVAL_MS,
              TimeUnit.MILLISECONDS);
    }
  }

  /** What is not delivered by now stays in the outbox. */
  @Override
  public void close() {
    timer.shutdown();
    try {
      if (!timer.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        couriers.forEach(Courier::abandonTry);
        var unused = timer.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
