package dev.quorate.core.crypto;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Sodium;
import dev.quorate.core.internal.Hex;
import java.util.Arrays;

/**
 * An Ed25519 public key, checked by the rule that Solana and MobileCoin apply: S is below the group
 * order, points are canonical, neither the key nor R has small order, and there is no cofactor.
 *
 * <p>Any 32 bytes can be held, so that a bad key can be named in a refusal. One that fails {@link
 * #requireEnrollable} never verifies anything.
 */
public final class Ed25519PublicKey extends FixedBytes {
  public static final int LENGTH = 32;

  private static final byte[] IDENTITY = Arrays.copyOf(new byte[] {1}, LENGTH);
  private static final int COFACTOR_DOUBLINGS = 3;

  private Ed25519PublicKey(byte[] bytes) {
    super(bytes, LENGTH);
  }

  public static Ed25519PublicKey fromBytes(byte[] bytes) {
    return new Ed25519PublicKey(bytes);
  }

  public static Ed25519PublicKey fromHex(String hex) {
    return new Ed25519PublicKey(Hex.decode(hex));
  }

  /** Whether these bytes decode to a curve point at all. */
  public boolean isOnCurve() {
    return Sodium.addPoints(new byte[LENGTH], bytes, IDENTITY) == 0;
  }

  /** Refuses a key that is off the curve, not canonical or of small order. */
  public void requireEnrollable() {
    byte[] point = new byte[LENGTH];
    if (Sodium.addPoints(point, bytes, IDENTITY) != 0) {
      throw unusable("is not a point on the Ed25519 curve");
    }
    if (!Arrays.equals(point, bytes)) {
      throw unusable("is not encoded canonically");
    }
    for (int i = 0; i < COFACTOR_DOUBLINGS; i++) {
      byte[] doubled = new byte[LENGTH];
      Sodium.require(Sodium.addPoints(doubled, point, point));
      point = doubled;
    }
    if (Arrays.equals(point, IDENTITY)) {
      throw unusable("has small order, so anyone could sign for it");
    }
  }

  /** For callers that go on after a mismatch. Prefer {@link #verify}, which cannot be ignored. */
  public boolean hasSigned(Message message, Ed25519Signature signature) {
    byte[] signed = message.signedBytes();
    return Sodium.verify(signature.bytes, signed, signed.length, bytes) == 0;
  }

  /** Refuses unless this key made the signature over exactly this message. */
  public void verify(Message message, Ed25519Signature signature) {
    if (!hasSigned(message, signature)) {
      throw new Refusal(
              ErrorCode.INVALID_SIGNATURE,
              "the signature by key " + this + " is not valid for this message")
          .with(Refusal.CULPRIT, this);
    }
  }

  private Refusal unusable(String reason) {
    return new Refusal(ErrorCode.INVALID_KEY, "key " + this + " " + reason)
        .with(Refusal.CULPRIT, this);
  }
}
