package dev.quorate.core.oracle.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Commitment;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.replay.ReplayStrategy;
import dev.quorate.core.replay.SequenceMarks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Commit, reveal and finalize (docs/reference/oracle.md). Each step returns the epoch to store; a
 * retry returns the epoch unchanged.
 *
 * @param market the market as it stands at {@code nowMs}
 */
public record EpochRules(Market market, LedgerView ledger, long nowMs) {
  /** With the largest reveals, this keeps an epoch within what clients will read. */
  public static final int MAX_COMMITMENTS = 16;

  /** Records an accepted sequence, in the same transaction as the reveal. */
  @FunctionalInterface
  public interface SequenceSink {
    void consume(SequenceScope scope, U64 sequence, SequenceMarks marks);
  }

  /** The authority may open an epoch ahead of its time. */
  public Epoch open(Epoch epoch) {
    market.requireActive();
    market.windowStartMs(epoch.id());
    return epoch;
  }

  public Epoch commit(Epoch epoch, Bytes32 commitHash, SignerSetId setId, U64 sequence) {
    if (epoch
        .commitment(setId, sequence)
        .filter(c -> c.commitHash().equals(commitHash))
        .isPresent()) {
      return epoch;
    }
    requireOpenForUpdates(epoch);
    requireInsideCommitWindow(epoch.id());
    SignerSet set = acceptedSet(setId);
    admit(set, epoch, sequence);

    Commitment offered = new Commitment(commitHash, setId, sequence, nowMs, null);
    List<Commitment> kept = new ArrayList<>();
    for (Commitment existing : epoch.commitments()) {
      if (canBeReplaced(epoch, existing, offered, set)) {
        continue;
      }
      if (competes(existing, offered, set)) {
        throw new Refusal(
            ErrorCode.COMMITMENT_EXISTS,
            "epoch %s of %s already has a commitment, at sequence %s; publish in the next epoch"
                .formatted(epoch.id(), market.id(), existing.sequence()));
      }
      kept.add(existing);
    }
    if (kept.size() >= MAX_COMMITMENTS) {
      throw new Refusal(
          ErrorCode.COMMITMENT_EXISTS,
          "an epoch holds at most " + MAX_COMMITMENTS + " commitments");
    }
    kept.add(offered);
    return new Epoch(epoch.market(), epoch.id(), kept, null);
  }

  public Epoch reveal(Epoch epoch, Bytes32 salt, Bundle bundle, SequenceSink sink) {
    Commitment commitment = matchingCommitment(epoch, salt, bundle);
    if (commitment.reveal() != null) {
      // A retry comes before every check that time or the first reveal would now fail.
      if (!commitment.reveal().bundle().approvals().containsAll(bundle.approvals())
          || !bundle.approvals().containsAll(commitment.reveal().bundle().approvals())) {
        ledger.signerSet(bundle.signerSet()).verifyHistorical(bundle);
      }
      return epoch;
    }
    requireOpenForUpdates(epoch);
    requireRevealInTime(commitment);
    requireWithinCaps(bundle);
    requireNotYetRevealed(epoch, bundle);
    SignerSet set = acceptedSet(bundle.signerSet());
    set.verify(bundle);
    SequenceMarks marks = admit(set, epoch, bundle.sequence());
    sink.consume(SequenceScope.of(set, market.id(), epoch.id()), bundle.sequence(), marks);

    Bundle stored =
        new Bundle(
            bundle.content(), set.id(), bundle.sequence(), Approval.canonical(bundle.approvals()));
    Commitment revealed =
        new Commitment(
            commitment.commitHash(),
            set.id(),
            bundle.sequence(),
            commitment.committedAtMs(),
            new Commitment.Reveal(salt, stored, nowMs));
    List<Commitment> commitments = new ArrayList<>(epoch.commitments());
    commitments.set(commitments.indexOf(commitment), revealed);
    return new Epoch(epoch.market(), epoch.id(), commitments, null);
  }

  public Epoch finalizeEpoch(Epoch epoch) {
    if (epoch.finalization() != null) {
      return epoch;
    }
    // A pause exists to stop a doubtful update from becoming permanent.
    if (market.status() != Market.Status.DEPRECATED) {
      market.requireActive();
    }
    // Sequences of different sets cannot be compared, so the current set comes first.
    Bundle winner =
        standingBundles(epoch)
            .max(
                Comparator.comparing((Bundle each) -> each.signerSet().equals(market.signerSet()))
                    .thenComparing(Bundle::sequence))
            .orElseThrow(
                () ->
                    new Refusal(
                        ErrorCode.INVALID_STATE,
                        "epoch " + epoch.id() + " has no revealed update that still stands"));
    long earliest = market.windowEndMs(epoch.id()) + market.rules().finalizationDelayMs();
    if (nowMs < earliest) {
      throw new Refusal(
              ErrorCode.FINALIZE_TOO_EARLY,
              "epoch %s can be finalized from %s"
                  .formatted(epoch.id(), Instant.ofEpochMilli(earliest)))
          .with(Refusal.RETRY_AFTER_MS, earliest - nowMs);
    }
    return new Epoch(
        epoch.market(),
        epoch.id(),
        epoch.commitments(),
        new Epoch.Finalization(
            winner.content().hash(), winner.signerSet(), winner.sequence(), nowMs));
  }

  private void requireOpenForUpdates(Epoch epoch) {
    market.requireActive();
    if (epoch.finalization() != null) {
      throw new Refusal(
          ErrorCode.EPOCH_FINALIZED, "epoch " + epoch.id() + " is final and takes nothing new");
    }
  }

  private void requireInsideCommitWindow(U64 epoch) {
    String current = "; the current epoch of " + market.id() + " is " + market.epochAt(nowMs);
    if (market.windowStartMs(epoch) > nowMs + market.rules().futureSkewMs()) {
      throw new Refusal(ErrorCode.EPOCH_IN_FUTURE, "epoch " + epoch + " has not begun" + current);
    }
    if (nowMs - market.windowEndMs(epoch) > market.rules().maxCommitStalenessMs()) {
      throw new Refusal(ErrorCode.EPOCH_STALE, "epoch " + epoch + " ended too long ago" + current);
    }
  }

  private SignerSet acceptedSet(SignerSetId id) {
    SignerSet set = ledger.signerSet(id);
    set.requireActive();
    market.requireAccepts(id);
    return set;
  }

  private SequenceMarks admit(SignerSet set, Epoch epoch, U64 sequence) {
    SequenceScope scope = SequenceScope.of(set, market.id(), epoch.id());
    return set.replayGuard().admit(sequence, ledger.marks(scope), n -> ledger.isUsed(scope, n));
  }

  /** Whether both want the same slot. KEYED sets have a slot per sequence, others one per epoch. */
  private boolean competes(Commitment existing, Commitment offered, SignerSet offeredSet) {
    if (offeredSet.replayGuard().strategy() == ReplayStrategy.KEYED) {
      return existing.signerSet().equals(offered.signerSet())
          && existing.sequence().equals(offered.sequence());
    }
    return existing.reveal() == null || stands(existing.reveal().bundle());
  }

  private boolean canBeReplaced(
      Epoch epoch, Commitment existing, Commitment offered, SignerSet offeredSet) {
    if (existing.reveal() != null) {
      return false;
    }
    if (!market.accepts(existing.signerSet())) {
      return true;
    }
    if (market.rules().allowOverwrite() && competes(existing, offered, offeredSet)) {
      return true;
    }
    // Overtaken by a later sequence: the same hidden content may come back under a new number.
    SignerSet set = ledger.signerSet(existing.signerSet());
    SequenceScope scope = SequenceScope.of(set, market.id(), epoch.id());
    return existing.commitHash().equals(offered.commitHash())
        && !isOverdue(existing)
        && set.replayGuard()
            .isSpent(existing.sequence(), ledger.marks(scope), n -> ledger.isUsed(scope, n));
  }

  private Commitment matchingCommitment(Epoch epoch, Bytes32 salt, Bundle bundle) {
    OracleMessage message = bundle.message();
    if (!message.market().equals(epoch.market()) || !message.epoch().equals(epoch.id())) {
      throw new Refusal(
          ErrorCode.COMMITMENT_MISMATCH,
          "the bundle is for epoch %s of %s, not epoch %s of %s"
              .formatted(message.epoch(), message.market(), epoch.id(), epoch.market()));
    }
    Bytes32 commitHash = Commitment.hashOf(message.bundleHash(), salt);
    return epoch
        .commitment(bundle.signerSet(), bundle.sequence())
        .filter(commitment -> commitment.commitHash().equals(commitHash))
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.COMMITMENT_MISMATCH,
                    "no commitment has this bundle hash, salt, signer set and sequence; commit"
                        + " first"));
  }

  private boolean isOverdue(Commitment commitment) {
    return nowMs - commitment.committedAtMs() > market.rules().maxRevealDelayMs();
  }

  private void requireRevealInTime(Commitment commitment) {
    if (isOverdue(commitment)) {
      throw new Refusal(
          ErrorCode.REVEAL_TOO_LATE,
          "the commitment is older than the market's max_reveal_delay_ms of "
              + market.rules().maxRevealDelayMs());
    }
  }

  public void requireWithinCaps(Bundle bundle) {
    int items = bundle.content().items().size();
    int bytes = bundle.toBytes().length;
    MarketRules rules = market.rules();
    if (items > rules.maxItems() || bytes > rules.maxRevealBytes()) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "the bundle has %d items in %d bytes; market %s allows %d items and %d bytes"
              .formatted(items, bytes, market.id(), rules.maxItems(), rules.maxRevealBytes()));
    }
  }

  private void requireNotYetRevealed(Epoch epoch, Bundle bundle) {
    if (standingBundles(epoch).anyMatch(each -> each.content().equals(bundle.content()))) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS, "this content is already revealed under another sequence");
    }
  }

  public Stream<Bundle> standingBundles(Epoch epoch) {
    return epoch.revealedBundles().stream().filter(this::stands);
  }

  /** An accepted bundle is void once its set is compromised or one of its signers is revoked. */
  private boolean stands(Bundle bundle) {
    SignerSet set = ledger.signerSet(bundle.signerSet());
    return !set.compromised()
        && bundle.approvals().stream().map(Approval::key).noneMatch(set.revokedKeys()::contains);
  }
}
