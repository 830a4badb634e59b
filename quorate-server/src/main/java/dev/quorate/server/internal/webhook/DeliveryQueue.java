package dev.quorate.server.internal.webhook;

import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Seal;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Tables;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One webhook's part of the outbox, within one transaction. Its rows are sealed, so the database
 * can neither invent nor alter an event. It could leave one out of a search, but the count of those
 * that wait is sealed too, and so that comes to light.
 */
record DeliveryQueue(Sql sql, String webhook, long nowMs) {
  static final int CAPACITY = 10_000;
  static final Duration GIVE_UP_AFTER = Duration.ofDays(3);

  /** How long other instances keep off a try. It runs out if the try is never settled. */
  static final Duration LEASE = Receiver.TIMEOUT.multipliedBy(4);

  private static final Duration FIRST_PAUSE = Duration.ofSeconds(2);
  private static final Duration LONGEST_PAUSE_WHILE_AWAY = Duration.ofMinutes(5);
  private static final Duration LONGEST_PAUSE = Duration.ofHours(1);
  private static final int DROPS_AT_ONCE = 100;

  /**
   * The queue's own row.
   *
   * @param failures how often in a row the receiver has been away
   * @param dueAtMs before this, nothing is sent: a try is under way, or the receiver is left alone
   */
  private record State(long lastNumber, long waiting, long dropped, long failures, long dueAtMs) {
    static final State NEW = new State(0, 0, 0, 0, 0);

    State withOneMore() {
      return new State(lastNumber + 1, waiting + 1, dropped, failures, dueAtMs);
    }

    State withOneLess(boolean delivered) {
      return new State(lastNumber, waiting - 1, dropped + (delivered ? 0 : 1), failures, dueAtMs);
    }

    State pausedUntil(long timeMs, long failuresSoFar) {
      return new State(lastNumber, waiting, dropped, failuresSoFar, timeMs);
    }
  }

  /** The right to try one delivery. */
  record Claim(long number, Delivery delivery, long leasedUntilMs) {}

  /**
   * How the queue stands.
   *
   * @param oldestMs when the oldest waiting event happened
   */
  record Backlog(long waiting, long dropped, Optional<Long> oldestMs, boolean hasWork) {
    static final Backlog NONE = new Backlog(0, 0, Optional.empty(), false);
  }

  /** A full queue gives up its oldest event: a dead receiver must not stop a pause or a payment. */
  void add(Delivery delivery) {
    if (state().waiting() >= CAPACITY) {
      remove(oldest(1).get(0), false);
    }
    State state = state().withOneMore();
    save(state);
    Tables.WEBHOOK_DELIVERY.put(
        sql,
        webhook,
        state.lastNumber(),
        delivery.id(),
        delivery.createdAtMs(),
        delivery.notice(),
        0,
        0);
  }

  Backlog backlog() {
    State state = state();
    Optional<Row> oldest = oldest(1).stream().findFirst();
    return new Backlog(
        state.waiting(),
        state.dropped(),
        oldest.map(row -> row.number("created_at_ms")),
        oldest.filter(this::isTooOld).isPresent() || next().isPresent());
  }

  /** Gives up some of the events that are too old to be news. Returns how many. */
  int dropTooOld() {
    List<Row> tooOld = oldest(DROPS_AT_ONCE).stream().filter(this::isTooOld).toList();
    tooOld.forEach(row -> remove(row, false));
    return tooOld.size();
  }

  Optional<Claim> claim() {
    Optional<Claim> claim =
        next().map(row -> new Claim(row.number("number"), read(row), nowMs + LEASE.toMillis()));
    claim.ifPresent(made -> save(state().pausedUntil(made.leasedUntilMs(), state().failures())));
    return claim;
  }

  /** Records how the try ended. Another instance may have dealt with the event meanwhile. */
  void settle(Claim claim, Answer answer) {
    Optional<Row> row =
        Tables.WEBHOOK_DELIVERY
            .find(sql, webhook, claim.number())
            .filter(found -> found.text("id").equals(claim.delivery().id()));
    if (answer.kind() == Answer.Kind.DELIVERED) {
      row.ifPresent(delivered -> remove(delivered, true));
    } else if (answer.kind() == Answer.Kind.REFUSED) {
      row.ifPresent(this::setAside);
    }
    State state = state();
    if (state.dueAtMs() == claim.leasedUntilMs()) {
      save(answer.kind() == Answer.Kind.AWAY ? backOff(state, answer) : state.pausedUntil(0, 0));
    }
  }

  private State backOff(State state, Answer answer) {
    long pauseMs =
        Math.max(
            pauseMs(state.failures(), LONGEST_PAUSE_WHILE_AWAY),
            Math.min(answer.retryAfterMs(), LONGEST_PAUSE.toMillis()));
    return state.pausedUntil(nowMs + pauseMs, state.failures() + 1);
  }

  private void setAside(Row row) {
    long refusals = row.number("refusals");
    Tables.WEBHOOK_DELIVERY.save(
        sql,
        row.with("refusals", refusals + 1)
            .with("due_at_ms", nowMs + pauseMs(refusals, LONGEST_PAUSE)));
  }

  /** Doubles with each earlier failure. Up to a quarter is taken off at random. */
  private static long pauseMs(long earlierFailures, Duration longest) {
    long full =
        Math.min(FIRST_PAUSE.toMillis() << Math.min(earlierFailures, 20), longest.toMillis());
    return full - ThreadLocalRandom.current().nextLong(full / 4);
  }

  /** Events that were never refused are due at 0, and so go first, in order. */
  private Optional<Row> next() {
    return !hasCome(state().dueAtMs())
        ? Optional.empty()
        : first("due_at_ms, number", 1).stream()
            .filter(row -> hasCome(row.number("due_at_ms")) && !isTooOld(row))
            .findFirst();
  }

  /** A time further off than any pause was set by a clock that has since been put back. */
  private boolean hasCome(long timeMs) {
    return timeMs <= nowMs || timeMs > nowMs + 2 * LONGEST_PAUSE.toMillis();
  }

  private boolean isTooOld(Row row) {
    return nowMs - row.number("created_at_ms") > GIVE_UP_AFTER.toMillis();
  }

  private List<Row> oldest(int limit) {
    return first("number", limit);
  }

  /** Empty only if nothing waits. */
  private List<Row> first(String order, int limit) {
    if (state().waiting() == 0) {
      return List.of();
    }
    List<Row> rows =
        Tables.WEBHOOK_DELIVERY.search(
            sql, "WHERE webhook = ? ORDER BY " + order + " LIMIT ?", webhook, limit);
    if (rows.isEmpty()
        || rows.stream().anyMatch(row -> !row.text("webhook").equals(webhook))
        || rows.stream().map(row -> row.number("number")).distinct().count() < rows.size()) {
      throw Seal.broken("the outbox of webhook " + webhook);
    }
    return rows;
  }

  private void remove(Row row, boolean delivered) {
    Tables.WEBHOOK_DELIVERY.deleteRow(sql, row);
    save(state().withOneLess(delivered));
  }

  private State state() {
    return Tables.WEBHOOK_QUEUE
        .find(sql, webhook)
        .map(
            row ->
                new State(
                    row.number("last_number"),
                    row.number("waiting"),
                    row.number("dropped"),
                    row.number("failures"),
                    row.number("due_at_ms")))
        .orElse(State.NEW);
  }

  private void save(State state) {
    Tables.WEBHOOK_QUEUE.put(
        sql,
        webhook,
        state.lastNumber(),
        state.waiting(),
        state.dropped(),
        state.failures(),
        state.dueAtMs());
  }

  private static Delivery read(Row row) {
    return new Delivery(row.text("id"), row.number("created_at_ms"), row.text("notice"));
  }
}
