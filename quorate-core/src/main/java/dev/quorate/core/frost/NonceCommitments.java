package dev.quorate.core.frost;

import java.util.Collection;
import java.util.List;

/** What a signer sends in round one. */
public record NonceCommitments(GroupElement hiding, GroupElement binding) {
  /** The commitments of a participant that is itself a group of cosigners. */
  public static NonceCommitments sum(Collection<NonceCommitments> parts) {
    List<GroupElement> sums =
        SharingCommitment.sum(
            parts.stream().map(part -> List.of(part.hiding, part.binding)).toList(), 2);
    return new NonceCommitments(sums.get(0), sums.get(1));
  }
}
