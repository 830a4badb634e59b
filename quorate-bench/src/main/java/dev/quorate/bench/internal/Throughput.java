package dev.quorate.bench.internal;

import java.time.Duration;
import java.util.function.Supplier;

/** One kind of request, measured over one or more turns. */
final class Throughput {
  private final Supplier<HttpLoad.Exchange> requests;
  private final Samples waits = new Samples();
  private long nanoseconds;

  Throughput(Supplier<HttpLoad.Exchange> requests) {
    this.requests = requests;
  }

  void run(HttpLoad load, Duration length) {
    long start = System.nanoTime();
    load.run(length, requests, waits);
    nanoseconds += System.nanoTime() - start;
  }

  /** Returns the replies a second over all turns, so that no pause is left out. */
  double report(Report report, String name) {
    double rate = report.figure(name + ".per_second", waits.count() * 1e9 / nanoseconds);
    report.latencies(name, waits);
    return rate;
  }
}
