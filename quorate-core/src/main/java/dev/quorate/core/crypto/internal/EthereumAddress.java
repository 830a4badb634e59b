package dev.quorate.core.crypto.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.crypto.Blob;
import java.util.Arrays;

/** The 20 bytes by which people know a secp256k1 key. */
public final class EthereumAddress {
  private EthereumAddress() {}

  /** From the key's x and y. */
  public static Blob of(Blob publicKey) {
    return Blob.fromBytes(
        Arrays.copyOfRange(Ecdsa.keccak256(publicKey.toBytes()).toBytes(), 12, 32));
  }

  /** EIP-55: a letter is a capital where the hash of the lower-case address has a high digit. */
  public static String checksummed(Blob address) {
    String hex = address.toHex();
    String hash = Ecdsa.keccak256(hex.getBytes(US_ASCII)).toHex();
    StringBuilder out = new StringBuilder("0x");
    for (int i = 0; i < hex.length(); i++) {
      out.append(hash.charAt(i) >= '8' ? Character.toUpperCase(hex.charAt(i)) : hex.charAt(i));
    }
    return out.toString();
  }
}
