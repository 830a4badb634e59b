package dev.quorate.core.oracle;

import dev.quorate.core.U64;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.quorum.Approval;
import java.util.List;

/**
 * Content with the signatures offered for it. Holding one proves nothing until {@link
 * SignerSet#verify} has passed.
 */
public record Bundle(
    BundleContent content, SignerSetId signerSet, U64 sequence, List<Approval> approvals) {

  public Bundle {
    OracleMessage.requireSequence(sequence);
    // Bounds the work that one bundle can ask of a verifier.
    Checks.inRange("the number of signatures", approvals.size(), 0, 2L * SignerSet.MAX_KEYS);
    approvals = List.copyOf(approvals);
  }

  /** Refuses malformed bytes, and content that does not match the hash beside it. */
  public static Bundle fromBytes(byte[] bytes) {
    return BundleCodec.readBundle(bytes);
  }

  public byte[] toBytes() {
    return BundleCodec.write(this);
  }

  /** What the signers must have signed, recomputed from the content. */
  public OracleMessage message() {
    return new OracleMessage(
        content.market(), content.epoch(), content.hash(), signerSet, sequence);
  }
}
