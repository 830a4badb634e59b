package dev.quorate.core.oracle;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A registry record: who may approve updates, and how their sequences are guarded.
 *
 * @param revokedKeys members whose signatures no longer count
 * @param pendingChange an additive rotation that waits for its timelock
 * @param compromised whether an emergency rotation ended this set, voiding what it signed
 */
public record SignerSet(
    SignerSetId id,
    Quorum quorum,
    SequencePolicy sequencePolicy,
    ReplayGuard replayGuard,
    Status status,
    boolean compromised,
    Set<Ed25519PublicKey> revokedKeys,
    @Nullable PendingChange pendingChange) {

  /** The threshold is one byte on the wire. */
  public static final int MAX_KEYS = 255;

  /** A deprecated set approves nothing new. */
  public enum Status {
    ACTIVE,
    DEPRECATED
  }

  /** The quorum that takes over at a set time. */
  public record PendingChange(Quorum quorum, long effectiveAtMs) {
    public PendingChange {
      requireFits(quorum);
    }
  }

  public SignerSet {
    requireFits(quorum);
    if (compromised && status == Status.ACTIVE) {
      throw Refusal.invalid("a compromised signer set cannot be ACTIVE");
    }
    revokedKeys = Set.copyOf(revokedKeys);
  }

  /** A new, active set. */
  public static SignerSet of(
      SignerSetId id, Quorum quorum, SequencePolicy sequencePolicy, ReplayGuard replayGuard) {
    return new SignerSet(
        id, quorum, sequencePolicy, replayGuard, Status.ACTIVE, false, Set.of(), null);
  }

  /** This set at a moment: a pending change whose time has come is applied. */
  public SignerSet at(long nowMs) {
    if (pendingChange == null || nowMs < pendingChange.effectiveAtMs()) {
      return this;
    }
    Quorum changed = pendingChange.quorum();
    return new SignerSet(
        id, changed, sequencePolicy, replayGuard, status, compromised, revokedKeys, null);
  }

  public void requireActive() {
    if (status != Status.ACTIVE) {
      throw new Refusal(
          ErrorCode.SIGNER_SET_DEPRECATED,
          "signer set %s is %s; use the market's current set"
              .formatted(id, compromised ? "compromised" : "deprecated"));
    }
  }

  /** Refuses unless this set is active and enough of its keys signed exactly this bundle. */
  public void verify(Bundle bundle) {
    requireActive();
    verifyHistorical(bundle);
  }

  /**
   * As {@link #verify}, but a set deprecated by a planned rotation passes. Use it only for an
   * update known to be old: nothing in a signature says when it was made.
   */
  public void verifyHistorical(Bundle bundle) {
    if (compromised) {
      requireActive();
    }
    if (!bundle.signerSet().equals(id)) {
      throw new Refusal(
          ErrorCode.WRONG_SIGNER_SET,
          "the update names signer set " + bundle.signerSet() + ", not " + id);
    }
    for (Approval approval : bundle.approvals()) {
      if (revokedKeys.contains(approval.key())) {
        throw new Refusal(ErrorCode.KEY_REVOKED, "key " + approval.key() + " has been revoked")
            .with(Refusal.CULPRIT, approval.key());
      }
    }
    quorum.verify(bundle.message(), bundle.approvals());
  }

  private static void requireFits(Quorum quorum) {
    Checks.inRange("the number of keys", quorum.keys().size(), 1, MAX_KEYS);
    if (!quorum.groups().isEmpty()) {
      throw new Refusal(ErrorCode.INVALID_QUORUM, "an oracle signer set is flat");
    }
    quorum.requireEnrollable();
  }
}
