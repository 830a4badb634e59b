package dev.quorate.core.frost;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Hashes;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.crypto.internal.Scalar;
import dev.quorate.core.internal.ByteWriter;
import java.security.SecureRandom;

/** The hash functions of RFC 9591 section 6.1. */
final class Suite {
  private static final String CONTEXT = "FROST-ED25519-SHA512-v1";

  private Suite() {}

  /** H1. */
  static Scalar bindingFactor(byte[] input) {
    return Scalar.hash(label("rho"), input);
  }

  /** H2. It has no context string, so that the result is an ordinary Ed25519 signature. */
  static Scalar challenge(Point commitment, Point key, byte[] message) {
    return Scalar.hash(commitment.toBytes(), key.toBytes(), message);
  }

  /** H3, as section 4.1 uses it: the secret is mixed in, in case the randomness is weak. */
  static Scalar nonce(Scalar secret, SecureRandom random) {
    try (SecretBytes fresh = SecretBytes.random(32, random)) {
      return fresh.expose(bytes -> Scalar.hash(label("nonce"), bytes, secret.toBytes()));
    }
  }

  /** H4. */
  static byte[] messageHash(byte[] message) {
    return Hashes.sha512(label("msg"), message);
  }

  /** H5. */
  static byte[] commitmentsHash(byte[] encoded) {
    return Hashes.sha512(label("com"), encoded);
  }

  /** The challenge of the DKG's proof of knowledge, as the Zcash Foundation's FROST defines it. */
  static Scalar dkgChallenge(ParticipantId id, Point constantTerm, Point commitment) {
    return Scalar.hash(
        label("dkg"), id.scalar().toBytes(), constantTerm.toBytes(), commitment.toBytes());
  }

  static Ed25519Signature signature(Point commitment, Scalar response) {
    return Ed25519Signature.fromBytes(
        new ByteWriter().bytes(commitment.toBytes()).bytes(response.toBytes()).toBytes());
  }

  private static byte[] label(String name) {
    return (CONTEXT + name).getBytes(US_ASCII);
  }
}
