package dev.quorate.core.near;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.near.internal.Curve;

/** A key as NEAR writes it: {@code ed25519:} or {@code secp256k1:}, then Base58. */
public record NearPublicKey(String text) {
  public NearPublicKey {
    Curve.toBorsh(text, curve -> curve.keyLength);
  }

  public static NearPublicKey of(Ed25519PublicKey key) {
    return new NearPublicKey(Curve.ED25519.prefix + Base58.encode(key.toBytes()));
  }

  public Ed25519PublicKey toEd25519() {
    if (!text.startsWith(Curve.ED25519.prefix)) {
      throw new Refusal(ErrorCode.INVALID_KEY, "this is not an Ed25519 key");
    }
    return Ed25519PublicKey.fromBytes(Base58.decode(text.substring(Curve.ED25519.prefix.length())));
  }

  public byte[] toBorsh() {
    return Curve.toBorsh(text, curve -> curve.keyLength);
  }

  @Override
  public String toString() {
    return text;
  }
}
