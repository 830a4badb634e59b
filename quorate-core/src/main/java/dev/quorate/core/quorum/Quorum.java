package dev.quorate.core.quorum;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Message;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** M of N keys. */
public final class Quorum {
  private final int threshold;
  private final List<Ed25519PublicKey> keys;

  private Quorum(int threshold, List<Ed25519PublicKey> keys) {
    this.threshold = threshold;
    this.keys = List.copyOf(keys);
  }

  /** Enrols keys: refuses a repeated or unusable key, and a threshold outside 1 to N. */
  public static Quorum of(int threshold, List<Ed25519PublicKey> keys) {
    if (threshold < 1 || threshold > keys.size()) {
      throw new Refusal(
          ErrorCode.INVALID_QUORUM,
          "the threshold must be from 1 to the number of keys (%d), not %d"
              .formatted(keys.size(), threshold));
    }
    Set<Ed25519PublicKey> seen = new HashSet<>();
    for (Ed25519PublicKey key : keys) {
      key.requireEnrollable();
      if (!seen.add(key)) {
        throw new Refusal(ErrorCode.INVALID_QUORUM, "key " + key + " is listed twice")
            .with(Refusal.CULPRIT, key);
      }
    }
    return new Quorum(threshold, keys);
  }

  public int threshold() {
    return threshold;
  }

  public List<Ed25519PublicKey> keys() {
    return keys;
  }

  /** Whether approval by exactly these keys would be enough. No signature is looked at. */
  public boolean isMetBy(Set<Ed25519PublicKey> signers) {
    return keys.stream().filter(signers::contains).count() >= threshold;
  }

  /**
   * Refuses unless every approval is a member's valid signature and the distinct members reach the
   * threshold. One bad approval refuses them all.
   *
   * @return the approvals in {@linkplain Approval#canonical canonical} form
   */
  public List<Approval> verify(Message message, Collection<Approval> approvals) {
    Set<Ed25519PublicKey> signers = new HashSet<>();
    for (Approval approval : new LinkedHashSet<>(approvals)) {
      if (!keys.contains(approval.key())) {
        throw new Refusal(
                ErrorCode.UNKNOWN_SIGNER, "key " + approval.key() + " is not in the signer set")
            .with(Refusal.CULPRIT, approval.key());
      }
      approval.key().verify(message, approval.signature());
      signers.add(approval.key());
    }
    if (!isMetBy(signers)) {
      throw new Refusal(
          ErrorCode.QUORUM_NOT_MET,
          "%d of the %d distinct keys needed have signed".formatted(signers.size(), threshold));
    }
    return Approval.canonical(approvals);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Quorum that && threshold == that.threshold && keys.equals(that.keys);
  }

  @Override
  public int hashCode() {
    return Objects.hash(threshold, keys);
  }

  @Override
  public String toString() {
    return threshold + " of " + keys;
  }
}
