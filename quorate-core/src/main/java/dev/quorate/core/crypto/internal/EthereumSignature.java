package dev.quorate.core.crypto.internal;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteWriter;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** Recoverable secp256k1 over Keccak-256: r, s, and then a recovery id of 0, 1, 27 or 28. */
public final class EthereumSignature {
  private EthereumSignature() {}

  /** What a wallet's personal_sign signs for these bytes (EIP-191, version 0x45). */
  public static byte[] personalMessage(byte[] content) {
    return new ByteWriter()
        .u8(0x19)
        .text("Ethereum Signed Message:\n" + content.length)
        .bytes(content)
        .toBytes();
  }

  /** The x and y of the key that signed. Most wrong signatures give some other key, not none. */
  public static Optional<Blob> signerOf(byte[] message, byte[] signature) {
    if (signature.length != Ecdsa.RAW_LENGTH + 1
        || !Set.of(0, 1, 27, 28).contains((int) signature[Ecdsa.RAW_LENGTH])) {
      return Optional.empty();
    }
    return Ecdsa.SECP256K1
        .recover(
            Ecdsa.keccak256(message),
            Arrays.copyOf(signature, Ecdsa.RAW_LENGTH),
            signature[Ecdsa.RAW_LENGTH] % 27)
        .map(key -> Blob.fromBytes(Arrays.copyOfRange(key, 1, key.length)));
  }
}
