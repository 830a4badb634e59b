package dev.quorate.core.mint.internal;

import dev.quorate.core.crypto.Ed25519PublicKey;
import java.util.List;

/** A quorum as people write it: keys, groups, and names for either. */
public sealed interface SignerIdentity {
  /** One key. */
  record Single(Ed25519PublicKey key) implements SignerIdentity {}

  /** M of the listed identities. */
  record MultiSig(long threshold, List<SignerIdentity> signers) implements SignerIdentity {}

  /** The identity that has this name. */
  record Named(String name) implements SignerIdentity {}
}
