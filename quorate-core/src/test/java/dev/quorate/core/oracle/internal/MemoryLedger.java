package dev.quorate.core.oracle.internal;

import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.ETH;
import static dev.quorate.core.Samples.WINDOW_MS;
import static dev.quorate.core.Samples.content;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.market;
import static dev.quorate.core.Samples.signed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Samples;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Commitment;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.replay.SequenceMarks;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Stores what {@link EpochRules} returns, as the server does. Set 1 and both markets are active.
 */
final class MemoryLedger implements LedgerView {
  static final long EPOCH = 1000;
  static final long START_MS = EPOCH * WINDOW_MS;
  static final long END_MS = START_MS + WINDOW_MS;
  static final Bytes32 SALT = filled(0x22);

  private final Map<SignerSetId, SignerSet> sets = new HashMap<>();
  private final Map<MarketId, Market> markets = new HashMap<>();
  private final Map<String, Epoch> epochs = new HashMap<>();
  private final Map<SequenceScope, SequenceMarks> marks = new HashMap<>();
  private final Map<SequenceScope, Set<U64>> used = new HashMap<>();
  private long nowMs = START_MS;

  MemoryLedger() {
    put(Samples.signerSet(1));
    put(market(Market.Status.ACTIVE));
    put(market(ETH, Market.Status.ACTIVE, MarketRules.DEFAULTS));
  }

  /** A bundle of set 1 for {@link #EPOCH} of the BTC market. */
  static Bundle update(String outcome, long sequence) {
    return signed(content(BTC, EPOCH, outcome), 1, sequence);
  }

  void put(SignerSet set) {
    sets.put(set.id(), set);
  }

  void put(Market market) {
    markets.put(market.id(), market);
  }

  void setTime(long timeMs) {
    nowMs = timeMs;
  }

  EpochRules rules(MarketId market) {
    return new EpochRules(markets.get(market).at(nowMs), this, nowMs);
  }

  Epoch epoch(MarketId market, U64 id) {
    return epochs.getOrDefault(market + "/" + id, new Epoch(market, id, List.of(), null));
  }

  Epoch commit(Bundle bundle) {
    Bytes32 hash = Commitment.hashOf(bundle.content().hash(), SALT);
    return store(
        rules(bundle.content().market())
            .commit(epochOf(bundle), hash, bundle.signerSet(), bundle.sequence()));
  }

  Epoch reveal(Bundle bundle) {
    return reveal(epochOf(bundle), SALT, bundle);
  }

  Epoch reveal(Epoch target, Bytes32 salt, Bundle bundle) {
    return store(rules(target.market()).reveal(target, salt, bundle, this::consume));
  }

  Epoch publish(Bundle bundle) {
    commit(bundle);
    return reveal(bundle);
  }

  Epoch finalizeEpoch() {
    return store(rules(BTC).finalizeEpoch(epoch(BTC, U64.of(EPOCH))));
  }

  long sequencesConsumed() {
    return used.values().stream().mapToLong(Set::size).sum();
  }

  @Override
  public SignerSet signerSet(SignerSetId id) {
    return sets.get(id).at(nowMs);
  }

  @Override
  public SequenceMarks marks(SequenceScope scope) {
    return marks.getOrDefault(scope, SequenceMarks.UNUSED);
  }

  @Override
  public boolean isUsed(SequenceScope scope, U64 sequence) {
    return used.getOrDefault(scope, Set.of()).contains(sequence);
  }

  private void consume(SequenceScope scope, U64 sequence, SequenceMarks after) {
    assertThat(used.computeIfAbsent(scope, unused -> new HashSet<>()).add(sequence))
        .as("a sequence is consumed once")
        .isTrue();
    marks.put(scope, after);
  }

  private Epoch epochOf(Bundle bundle) {
    return epoch(bundle.content().market(), bundle.content().epoch());
  }

  private Epoch store(Epoch epoch) {
    epochs.put(epoch.market() + "/" + epoch.id(), epoch);
    return epoch;
  }
}
