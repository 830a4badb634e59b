package dev.quorate.client.account;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519Signature;

/**
 * What the vault signed.
 *
 * @param bytes the signed Solana or NEAR transaction, or the message with its domain tag
 * @param status SIGNED unless the server broadcasts
 */
public record Execution(Ed25519Signature signature, Blob bytes, Status status) {
  /** How far the chain has taken it. */
  public enum Status {
    SIGNED,
    SENT,
    LANDED,
    FAILED
  }
}
