package dev.quorate.server.internal.http;

import dev.quorate.server.internal.store.Store;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/** Prometheus metrics. Label values come from the code or the registry, never from a request. */
public final class Metrics implements AutoCloseable {
  private static final Duration[] BUCKETS =
      LongStream.of(1, 5, 25, 100, 500, 2500).mapToObj(Duration::ofMillis).toArray(Duration[]::new);

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Timer> timers = new ConcurrentHashMap<>();

  public Metrics() {
    new JvmMemoryMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  public void watch(Store store) {
    counter("store.commits", store, each -> each.totals().commits());
    counter("store.writes", store, each -> each.totals().writes());
  }

  /** Publishes a count that its owner keeps. */
  public <T> void counter(String name, T owner, ToLongFunction<T> count, String... labels) {
    FunctionCounter.builder("quorate." + name, owner, count::applyAsLong)
        .tags(labels)
        .register(registry);
  }

  /** Adds one to {@code quorate_NAME_total}. Labels are given as name, value, name, value. */
  public void count(String name, String... labels) {
    registry.counter("quorate." + name, labels).increment();
  }

  /** Publishes {@code quorate_NAME}. */
  public void gauge(String name, Supplier<Number> value, String... labels) {
    Gauge.builder("quorate." + name, value).tags(labels).register(registry);
  }

  void request(String action, int status, long nanos) {
    timers
        .computeIfAbsent(
            action + status,
            unused ->
                Timer.builder("quorate.requests")
                    .tags("action", action, "status", Integer.toString(status))
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry))
        .record(Duration.ofNanos(nanos));
  }

  String scrape() {
    return registry.scrape();
  }

  @Override
  public void close() {
    registry.close();
  }
}
