package dev.quorate.core.crypto;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Sodium;
import java.security.SecureRandom;
import java.util.Arrays;

/**
 * An Ed25519 private key in memory. Its public half is always derived from the seed: signing with a
 * supplied half that does not match would leak the key.
 */
public final class Ed25519PrivateKey implements AutoCloseable {
  public static final int SEED_LENGTH = 32;

  private final SecretBytes keyPair;
  private final Ed25519PublicKey publicKey;

  private Ed25519PrivateKey(byte[] seed) {
    byte[] publicHalf = new byte[Ed25519PublicKey.LENGTH];
    byte[] bothHalves = new byte[SEED_LENGTH + Ed25519PublicKey.LENGTH];
    Sodium.require(Sodium.keyPairFromSeed(publicHalf, bothHalves, seed));
    this.keyPair = SecretBytes.consume(bothHalves);
    this.publicKey = Ed25519PublicKey.fromBytes(publicHalf);
  }

  public static Ed25519PrivateKey fromSeed(SecretBytes seed) {
    if (seed.length() != SEED_LENGTH) {
      throw new Refusal(
          ErrorCode.INVALID_KEY, "an Ed25519 seed has 32 bytes, not " + seed.length());
    }
    return seed.expose(Ed25519PrivateKey::new);
  }

  public static Ed25519PrivateKey generate(SecureRandom random) {
    try (SecretBytes seed = SecretBytes.random(SEED_LENGTH, random)) {
      return fromSeed(seed);
    }
  }

  public Ed25519PublicKey publicKey() {
    return publicKey;
  }

  /** A copy of the seed, for a key store to encrypt. The caller closes it. */
  public SecretBytes seed() {
    return keyPair.expose(pair -> SecretBytes.consume(Arrays.copyOf(pair, SEED_LENGTH)));
  }

  /** Plain RFC 8032 Ed25519: no prehash and no context. */
  public Ed25519Signature sign(Message message) {
    byte[] signed = message.signedBytes();
    byte[] signature = new byte[Ed25519Signature.LENGTH];
    Sodium.require(
        keyPair.expose(pair -> Sodium.sign(signature, new long[1], signed, signed.length, pair)));
    return Ed25519Signature.fromBytes(signature);
  }

  @Override
  public void close() {
    keyPair.close();
  }

  @Override
  public String toString() {
    return "Ed25519PrivateKey[public " + publicKey + "]";
  }
}
