package dev.quorate.server.internal.keystore;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;

/**
 * Where a private key is.
 *
 * @param reference means something to that store only, and is no secret
 */
public record StoredKey(Ed25519PublicKey publicKey, String store, String reference) {
  /** Refuses unless the store has the recorded key under this reference. */
  public void requireSameAs(Ed25519PublicKey found) {
    if (!found.equals(publicKey)) {
      throw Faults.defect(
          "the key store holds another key than the one on record",
          Refusal.invalid(reference + " has the public key " + found));
    }
  }
}
