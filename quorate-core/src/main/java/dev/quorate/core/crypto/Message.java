package dev.quorate.core.crypto;

/**
 * Something that keys approve. Signers take this rather than raw bytes, so what is signed is always
 * recomputed from structured fields.
 *
 * <p>An implementation must put a domain of its own into the bytes, so that no two kinds of message
 * can have the same ones.
 */
@FunctionalInterface
public interface Message {
  /** The exact input to Ed25519. */
  byte[] signedBytes();
}
