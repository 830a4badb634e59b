package dev.quorate.core.frost;

import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.crypto.internal.Scalar;
import java.security.SecureRandom;

/**
 * A secret, a share of one, or a piece of a share. Closing wipes this copy; values that were worked
 * out from it are left to the garbage collector.
 */
public final class SecretScalar implements AutoCloseable {
  private final SecretBytes bytes;

  SecretScalar(Scalar value) {
    this.bytes = SecretBytes.consume(value.toBytes());
  }

  /** Refuses a non-canonical encoding. */
  public static SecretScalar fromBytes(SecretBytes encoded) {
    return new SecretScalar(encoded.expose(Scalar::decode));
  }

  /** From 64 uniform bytes. */
  public static SecretScalar fromWideBytes(SecretBytes wide) {
    return new SecretScalar(wide.expose(Scalar::reduce));
  }

  public static SecretScalar random(SecureRandom random) {
    return new SecretScalar(Scalar.random(random));
  }

  /** A copy, which the caller closes. */
  public SecretBytes toBytes() {
    return bytes.expose(SecretBytes::consume);
  }

  public boolean isZero() {
    return value().isZero();
  }

  /** The public key of a secret, or the verifying share of a share. */
  public GroupElement publicElement() {
    return new GroupElement(Point.baseTimes(value()));
  }

  /** A plain Ed25519 signature under {@link #publicElement}, which proves possession. */
  public Ed25519Signature sign(Message message, SecureRandom random) {
    Scalar nonce = Suite.nonce(value(), random);
    Point commitment = Point.baseTimes(nonce);
    Scalar challenge = Suite.challenge(commitment, publicElement().point, message.signedBytes());
    return Suite.signature(commitment, nonce.plus(challenge.times(value())));
  }

  Scalar value() {
    return bytes.expose(Scalar::decode);
  }

  @Override
  public void close() {
    bytes.close();
  }

  @Override
  public String toString() {
    return "SecretScalar[redacted]";
  }
}
