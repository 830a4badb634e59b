package dev.quorate.core.oracle;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One time window of one market, with its commitments from oldest to newest. */
public record Epoch(
    MarketId market, U64 id, List<Commitment> commitments, @Nullable Finalization finalization) {

  /** How far an epoch has come. */
  public enum Status {
    OPEN,
    REVEALED,
    FINALIZED
  }

  /** The update that stands for the epoch for good. */
  public record Finalization(
      Bytes32 bundleHash, SignerSetId signerSet, U64 sequence, long finalizedAtMs) {}

  public Epoch {
    commitments = List.copyOf(commitments);
  }

  public Status status() {
    if (finalization != null) {
      return Status.FINALIZED;
    }
    return revealedBundles().isEmpty() ? Status.OPEN : Status.REVEALED;
  }

  public Optional<Commitment> commitment(SignerSetId set, U64 sequence) {
    return commitments.stream()
        .filter(each -> each.signerSet().equals(set) && each.sequence().equals(sequence))
        .findFirst();
  }

  /** Every accepted bundle, from the oldest commitment to the newest. */
  public List<Bundle> revealedBundles() {
    List<Bundle> bundles = new ArrayList<>();
    for (Commitment commitment : commitments) {
      if (commitment.reveal() != null) {
        bundles.add(commitment.reveal().bundle());
      }
    }
    return bundles;
  }

  /** The bundle that finalization chose. */
  public Optional<Bundle> finalBundle() {
    return Optional.ofNullable(finalization)
        .flatMap(chosen -> commitment(chosen.signerSet(), chosen.sequence()))
        .map(Commitment::reveal)
        .map(Commitment.Reveal::bundle);
  }
}
