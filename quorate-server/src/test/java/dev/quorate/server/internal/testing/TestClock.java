package dev.quorate.server.internal.testing;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicLong;

/** A clock that moves only when told to. By default it starts at a whole minute. */
public final class TestClock extends Clock {
  private final AtomicLong nowMs;

  public TestClock() {
    this(Instant.ofEpochMilli(System.currentTimeMillis() / 60_000 * 60_000));
  }

  public TestClock(Instant start) {
    nowMs = new AtomicLong(start.toEpochMilli());
  }

  public void advance(Duration by) {
    nowMs.addAndGet(by.toMillis());
  }

  @Override
  public Instant instant() {
    return Instant.ofEpochMilli(nowMs.get());
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    throw new UnsupportedOperationException();
  }
}
