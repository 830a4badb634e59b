package dev.quorate.core.oracle;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import org.jspecify.annotations.Nullable;

/** A submitter's promise of a bundle, and its reveal once that is accepted. */
public record Commitment(
    Bytes32 commitHash,
    SignerSetId signerSet,
    U64 sequence,
    long committedAtMs,
    @Nullable Reveal reveal) {

  /** An accepted bundle, with its approvals in canonical form. */
  public record Reveal(Bytes32 salt, Bundle bundle, long revealedAtMs) {}

  /** The salted hash that hides a bundle until it is revealed. */
  public static Bytes32 hashOf(Bytes32 bundleHash, Bytes32 salt) {
    return new ByteWriter().text("M0_COMMIT_V1").bytes(bundleHash).bytes(salt).sha256();
  }
}
