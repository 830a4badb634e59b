package dev.quorate.client.oracle;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.oracle.internal.EpochRules;
import dev.quorate.core.oracle.internal.LedgerView;
import dev.quorate.core.oracle.internal.SequenceScope;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.replay.ReplayStrategy;
import dev.quorate.core.replay.SequenceMarks;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the submitter reads of the ledger before each attempt at one epoch. */
final class LedgerState implements LedgerView {
  private final RegistryClient registry;
  private final RegistryClient.Snapshot snapshot;
  private final Epoch epoch;
  private final Map<SignerSetId, SignerSet> sets = new HashMap<>();
  private final Map<SignerSetId, SequenceMarks> marks = new HashMap<>();

  private LedgerState(RegistryClient registry, RegistryClient.Snapshot snapshot, Epoch epoch) {
    this.registry = registry;
    this.snapshot = snapshot;
    this.epoch = epoch;
  }

  static LedgerState read(LedgerClient ledger, BundleContent content) {
    return new LedgerState(
        ledger.registry(),
        ledger.registry().snapshot(content.market()),
        ledger
            .epoch(content.market(), content.epoch())
            .orElse(new Epoch(content.market(), content.epoch(), List.of(), null)));
  }

  Market market() {
    return snapshot.market();
  }

  Optional<Bundle> revealed(BundleContent content) {
    return rules()
        .standingBundles(epoch)
        .filter(bundle -> bundle.content().equals(content))
        .findFirst();
  }

  /** Tries the ledger's own rules, so that a doomed update uses up no sequence. */
  void requirePublishable(BundleContent content, SignerSet set) {
    Approval blank =
        new Approval(
            set.quorum().keys().get(0),
            Ed25519Signature.fromBytes(new byte[Ed25519Signature.LENGTH]));
    // A window's next free number may lie in a gap, below the highest.
    U64 sequence =
        set.replayGuard().strategy() == ReplayStrategy.KEYED
            ? aboveCommitments(set)
            : marks(set).floor().saturatingPlus(1);
    EpochRules rules = rules();
    rules.requireWithinCaps(
        new Bundle(
            content,
            set.id(),
            sequence,
            Collections.nCopies((int) set.quorum().threshold(), blank)));
    rules.commit(epoch, content.hash(), set.id(), sequence);
  }

  SequenceMarks marks(SignerSet set) {
    return marks(SequenceScope.of(set, epoch.market(), epoch.id()));
  }

  @Override
  public SignerSet signerSet(SignerSetId id) {
    return sets.computeIfAbsent(id, registry::signerSet);
  }

  @Override
  public SequenceMarks marks(SequenceScope scope) {
    return marks.computeIfAbsent(
        scope.signerSet(), id -> registry.acceptedSequences(id, epoch.market(), epoch.id()));
  }

  /** Single uses are not published. The real commit checks them. */
  @Override
  public boolean isUsed(SequenceScope scope, U64 sequence) {
    return false;
  }

  private U64 aboveCommitments(SignerSet set) {
    return epoch.commitments().stream()
        .filter(commitment -> commitment.signerSet().equals(set.id()))
        .map(commitment -> commitment.sequence().saturatingPlus(1))
        .reduce(marks(set).next(), U64::max);
  }

  private EpochRules rules() {
    return new EpochRules(market(), this, snapshot.nowMs());
  }
}
