package dev.quorate.server.internal.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.TestSeal;
import dev.quorate.server.internal.webhook.DeliveryQueue.Claim;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeliveryQueueTest {
  private static final Answer TAKEN = new Answer(Answer.Kind.DELIVERED, "", 0);
  private static final Answer REFUSED = new Answer(Answer.Kind.REFUSED, "", 0);
  private static final Answer AWAY = Answer.none("");

  private Store store;
  private long nowMs = 1_800_000_000_000L;

  @BeforeEach
  void open(@TempDir Path temp) {
    store = TestSeal.on(Store.create(new SqliteDatabase(temp.resolve("s.db")), true));
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void whileTheReceiverIsAwayThePauseDoublesUpToFiveMinutesAndTheOrderHolds() {
    add("first");
    add("second");
    answer("first", AWAY);

    for (long seconds : new long[] {2, 4, 8, 16, 32, 64, 128, 256, 300, 300}) {
      assertPausedFor(seconds);
      answer("first", AWAY);
    }
    assertPausedFor(300);
    answer("first", TAKEN);
    answer("second", AWAY);

    assertPausedFor(2);
    answer("second", TAKEN);
  }

  @Test
  void aRefusedEventLetsLaterOnesPassAndIsTriedUpToHourly() {
    add("poison");
    answer("poison", REFUSED);

    for (int tries = 1; tries < 14; tries++) {
      add("later");
      answer("later", TAKEN);
      assertPausedFor(Math.min(1L << tries, 3600));
      answer("poison", REFUSED);
    }
  }

  @Test
  void retryAfterIsHeededUpToAnHour() {
    add("event");
    answer("event", new Answer(Answer.Kind.AWAY, "", 90_000));
    assertPausedFor(90);
    answer("event", new Answer(Answer.Kind.AWAY, "", Duration.ofDays(9).toMillis()));
    assertPausedFor(3600);
    answer("event", TAKEN);
  }

  @Test
  void aCrashedInstancesClaimRunsOutAndItsLateAnswerFreesNobodyElses() {
    add("first");
    add("second");
    Claim lost = claim().orElseThrow();
    assertThat(claim()).isEmpty();

    nowMs += DeliveryQueue.LEASE.toMillis();
    Claim takenOver = claim().orElseThrow();
    assertThat(takenOver.delivery()).isEqualTo(lost.delivery());
    change(queue -> queue.settle(lost, TAKEN));
    assertThat(claim()).isEmpty();
    change(queue -> queue.settle(takenOver, TAKEN));

    assertThat(ask(DeliveryQueue::backlog).waiting()).isEqualTo(1);
    answer("second", TAKEN);
  }

  @Test
  void aPauseSetByAClockThatRanAheadDoesNotStopTheQueue() {
    add("event");
    nowMs += Duration.ofDays(2).toMillis();
    answer("event", AWAY);
    nowMs -= Duration.ofDays(2).toMillis();

    answer("event", TAKEN);
  }

  @Test
  void aFullQueueGivesUpItsOldestAndOldEventsAreNeverClaimed() {
    change(
        queue ->
            IntStream.range(0, DeliveryQueue.CAPACITY + 2)
                .forEach(i -> queue.add(new Delivery("event " + i, nowMs, "{}"))));

    assertThat(ask(DeliveryQueue::backlog))
        .isEqualTo(new DeliveryQueue.Backlog(DeliveryQueue.CAPACITY, 2, Optional.of(nowMs), true));
    answer("event 2", TAKEN);

    nowMs += DeliveryQueue.GIVE_UP_AFTER.toMillis() + 1;
    int dropped = ask(DeliveryQueue::dropTooOld);
    assertThat(claim()).isEmpty();
    assertThat(ask(DeliveryQueue::backlog).dropped()).isEqualTo(2 + dropped).isGreaterThan(2);
    assertThat(ask(DeliveryQueue::backlog).hasWork()).isTrue();
  }

  /** Leaves the clock at the end of the pause, of which a quarter may have been taken off. */
  private void assertPausedFor(long seconds) {
    nowMs += seconds * 750 - 1;
    assertThat(claim()).as("early in a pause of %d s", seconds).isEmpty();
    nowMs += seconds * 250 + 1;
  }

  private void add(String id) {
    change(queue -> queue.add(new Delivery(id, nowMs, "{}")));
  }

  private void answer(String expectedId, Answer answer) {
    Claim claim = claim().orElseThrow();
    assertThat(claim.delivery().id()).isEqualTo(expectedId);
    change(queue -> queue.settle(claim, answer));
  }

  private Optional<Claim> claim() {
    return ask(DeliveryQueue::claim);
  }

  private void change(Consumer<DeliveryQueue> work) {
    ask(
        queue -> {
          work.accept(queue);
          return true;
        });
  }

  private <T> T ask(Function<DeliveryQueue, T> work) {
    return store.write(sql -> work.apply(new DeliveryQueue(sql, "ops", nowMs)));
  }
}
