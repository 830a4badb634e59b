package dev.quorate.client.oracle;

import dev.quorate.core.Refusal;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Verifies updates against a registry, with a cache that follows rotation. Scheduled rotations
 * apply on time. A pause or an emergency rotation is seen within {@code maxAge}, and no update is
 * refused on the strength of a cached record. Safe to share between threads.
 */
public final class OracleVerifier {
  private final RegistryClient registry;
  private final Clock clock;
  private final long maxAgeMs;
  private final Map<MarketId, Cached<Market>> markets = new ConcurrentHashMap<>();
  private final Map<SignerSetId, Cached<SignerSet>> sets = new ConcurrentHashMap<>();

  private record Cached<T>(T value, long fetchedAtMs) {}

  /** With a cache of five seconds. */
  public OracleVerifier(RegistryClient registry) {
    this(registry, Duration.ofSeconds(5), Clock.systemUTC());
  }

  public OracleVerifier(RegistryClient registry, Duration maxAge, Clock clock) {
    this.registry = registry;
    this.clock = clock;
    this.maxAgeMs = maxAge.toMillis();
  }

  SignerSet signerSet(SignerSetId id) {
    return lookUp(sets, id, registry::signerSet).at(clock.millis());
  }

  /**
   * Refuses unless the market is active, accepts the bundle's set, and enough of that set signed.
   * It does not remember sequences: a consumer guards against replay with the returned message.
   */
  public OracleMessage verify(Bundle bundle) {
    try {
      return check(bundle);
    } catch (Refusal possiblyStale) {
      if (possiblyStale.code().isTransient()) {
        throw possiblyStale;
      }
      markets.remove(bundle.content().market());
      sets.remove(bundle.signerSet());
      return check(bundle);
    }
  }

  private OracleMessage check(Bundle bundle) {
    SignerSet set = signerSet(bundle.signerSet());
    set.verify(bundle);
    Market market = lookUp(markets, bundle.content().market(), registry::market).at(clock.millis());
    market.requireActive();
    market.requireAccepts(set.id());
    return bundle.message();
  }

  private <K, V> V lookUp(Map<K, Cached<V>> cache, K id, Function<K, V> fetch) {
    long now = clock.millis();
    Cached<V> cached = cache.get(id);
    if (cached == null || now < cached.fetchedAtMs() || now - cached.fetchedAtMs() >= maxAgeMs) {
      cached = new Cached<>(fetch.apply(id), now);
      cache.put(id, cached);
    }
    return cached.value();
  }
}
