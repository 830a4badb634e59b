package dev.quorate.core.quorum.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.ProtoReader;
import dev.quorate.core.internal.ProtoWriter;
import dev.quorate.core.quorum.Quorum;

/** MobileCoin's {@code Ed25519SignerSet}. A flat set has no field 3, as before nesting existed. */
public final class QuorumProto {
  private static final int KEYS = 1;
  private static final int THRESHOLD = 2;
  private static final int GROUPS = 3;

  private int members;

  private QuorumProto() {}

  public static ProtoWriter write(Quorum quorum) {
    return new ProtoWriter()
        .repeated(KEYS, quorum.keys(), ProtoWriter::wrapping)
        .u64(THRESHOLD, U64.of(quorum.threshold()))
        .repeated(GROUPS, quorum.groups(), QuorumProto::write);
  }

  public static Quorum read(ProtoReader message) {
    return new QuorumProto().read(message, 1);
  }

  /** A key of small order loads, as it does upstream, and never verifies. */
  public static Ed25519PublicKey importKey(byte[] bytes) {
    Ed25519PublicKey key = Ed25519PublicKey.fromBytes(bytes);
    if (!key.isOnCurve()) {
      key.requireEnrollable();
    }
    return key;
  }

  private Quorum read(ProtoReader message, int depth) {
    if (depth > Quorum.MAX_DEPTH) {
      throw new Refusal(
          ErrorCode.TOO_LARGE, "a signer set is nested over " + Quorum.MAX_DEPTH + " deep");
    }
    return Quorum.imported(
        message.u64(THRESHOLD).bits(),
        message.repeated(KEYS, key -> importKey(counted(key).bytes(1))),
        message.repeated(GROUPS, group -> read(counted(group), depth + 1)));
  }

  // Counted on the way, because a member can take as little as two bytes.
  private ProtoReader counted(ProtoReader member) {
    members++;
    if (members > Quorum.MAX_MEMBERS) {
      throw new Refusal(
          ErrorCode.TOO_LARGE, "a signer set has over " + Quorum.MAX_MEMBERS + " members");
    }
    return member;
  }
}
