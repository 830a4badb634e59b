package dev.quorate.server.internal.keystore.pkcs11;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Hex;
import java.util.Arrays;
import java.util.List;

/** Reads {@code CKA_EC_POINT}, which tokens encode in three ways. */
final class EdwardsPoint {
  /** Raw (PKCS#11 3.1), a DER OCTET STRING (SoftHSM) and a DER BIT STRING. */
  private static final List<String> HEADERS = List.of("", "0420", "032100");

  private EdwardsPoint() {}

  /** The length decides, because a raw key may itself begin like a header. */
  static Ed25519PublicKey decode(byte[] encoded) {
    int start = encoded.length - Ed25519PublicKey.LENGTH;
    if (start < 0 || !HEADERS.contains(Hex.encode(Arrays.copyOf(encoded, start)))) {
      throw new Refusal(ErrorCode.INVALID_KEY, "the token's public key is not an Ed25519 point");
    }
    return Ed25519PublicKey.fromBytes(Arrays.copyOfRange(encoded, start, encoded.length));
  }
}
