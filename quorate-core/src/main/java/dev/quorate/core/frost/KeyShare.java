package dev.quorate.core.frost;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;

/** One participant's share, which is known to match the commitment. */
public record KeyShare(ParticipantId id, SecretScalar share, SharingCommitment commitment) {
  public KeyShare {
    if (!commitment.matches(id, share)) {
      throw new Refusal(
          ErrorCode.INVALID_SHARE,
          "the share for participant " + id + " does not match the commitment");
    }
  }
}
