package dev.quorate.server.internal.webhook;

import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Causes;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.audit.Notary;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.webhook.DeliveryQueue.Backlog;
import dev.quorate.server.internal.webhook.DeliveryQueue.Claim;
import java.time.Clock;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries one webhook's events from the outbox to its receiver, one at a time. All that it needs is
 * in the store, so every instance can run one.
 */
final class Courier {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);

  private final Receiver receiver;
  private final @Nullable String consoleOrigin;
  private final Store store;
  private final Notary notary;
  private final Clock clock;
  private final Metrics metrics;
  private volatile Backlog backlog = Backlog.NONE;
  private volatile Optional<Long> stuckSinceMs = Optional.empty();
  private volatile CompletableFuture<Answer> underWay = new CompletableFuture<>();
  private String lastTrouble = "";

  private record Turn(Optional<Claim> claim, int dropped, AuditLog.Head head) {}

  Courier(
      Receiver receiver,
      @Nullable String consoleOrigin,
      Store store,
      Notary notary,
      Clock clock,
      Metrics metrics) {
    this.receiver = receiver;
    this.consoleOrigin = consoleOrigin;
    this.store = store;
    this.notary = notary;
    this.clock = clock;
    this.metrics = metrics;
    String[] label = {"webhook", receiver.name()};
    metrics.gauge("webhook.waiting", () -> backlog.waiting(), label);
    metrics.gauge("webhook.delay.seconds", this::delaySeconds, label);
    metrics.counter("webhook.dropped", this, courier -> courier.backlog.dropped(), label);
  }

  /** Delivers until nothing is due. It never throws, so that its timer goes on. */
  void deliverWhatIsDue(BooleanSupplier stopping) {
    try {
      while (!stopping.getAsBoolean() && hasWork()) {
        takeTurn();
        stuckSinceMs = Optional.empty();
      }
      stuckSinceMs = Optional.empty();
    } catch (RuntimeException e) {
      stuckSinceMs = stuckSinceMs.or(() -> Optional.of(clock.millis()));
      report(Causes.explain(e), e instanceof Refusal ? null : e);
    }
  }

  /** Stops waiting for the receiver, so that the next start need not wait out the lease. */
  void abandonTry() {
    underWay.complete(Answer.none("this server stopped before the answer came"));
  }

  private boolean hasWork() {
    backlog = store.read(sql -> queue(sql).backlog());
    return backlog.hasWork();
  }

  private void takeTurn() {
    Turn turn =
        store.write(
            sql -> {
              DeliveryQueue queue = queue(sql);
              int dropped = queue.dropTooOld();
              return new Turn(queue.claim(), dropped, AuditLog.head(sql));
            });
    if (turn.dropped() > 0) {
      LOG.warn("webhook {} gave up {} events as too old", receiver.name(), turn.dropped());
    }
    turn.claim().ifPresent(claim -> deliver(claim, turn.head()));
  }

  private void deliver(Claim claim, AuditLog.Head head) {
    // The change that the event tells of is committed, but may not be witnessed yet, or ever be.
    notary.cover(head);
    underWay = receiver.send(claim.delivery(), consoleOrigin, clock.millis());
    Answer answer = underWay.join();
    store.write(
        sql -> {
          queue(sql).settle(claim, answer);
          return true;
        });
    String result = answer.kind().name().toLowerCase(Locale.ROOT);
    metrics.count("webhook.tries", "webhook", receiver.name(), "result", result);
    if (answer.kind() != Answer.Kind.DELIVERED) {
      report(answer.reason(), null);
    } else if (!lastTrouble.isEmpty()) {
      LOG.info("webhook {} is delivering again", receiver.name());
      lastTrouble = "";
    }
  }

  /** Logs a trouble once, and not at each try. */
  private void report(String trouble, @Nullable Throwable bug) {
    if (!trouble.equals(lastTrouble)) {
      LOG.atWarn()
          .setCause(bug)
          .log("webhook {} failed, and will be tried again: {}", receiver.name(), trouble);
    }
    lastTrouble = trouble;
  }

  /** An outbox that cannot be read counts as late too, or nobody would hear of it. */
  private long delaySeconds() {
    long nowMs = clock.millis();
    long sinceMs = Math.min(backlog.oldestMs().orElse(nowMs), stuckSinceMs.orElse(nowMs));
    return Math.max(0, nowMs - sinceMs) / 1000;
  }

  private DeliveryQueue queue(Sql sql) {
    return new DeliveryQueue(sql, receiver.name(), clock.millis());
  }
}
