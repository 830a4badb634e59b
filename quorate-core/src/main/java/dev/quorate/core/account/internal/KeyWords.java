package dev.quorate.core.account.internal;

import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.internal.EthereumAddress;
import dev.quorate.core.internal.Base58;

/** A signer's key as its owner knows it. The SDK's key-words.ts must agree. */
public final class KeyWords {
  /** 80 bits of x: short to read, and still too many to make another key that prints the same. */
  private static final int PASSKEY_DIGITS = 20;

  private KeyWords() {}

  /** A Solana or Ethereum address, "passkey 3f9a-12c4-77b0-e1d2-09ab", or "p256:" and hex. */
  public static String of(Signer signer) {
    String hex = signer.publicKey().toHex();
    return switch (signer.type()) {
      case NATIVE, ED25519_EXTERNAL -> Base58.encode(signer.publicKey().toBytes());
      case SECP256K1 -> checksummed(signer.ethereumAddress());
      case P256_WEBAUTHN ->
          "passkey " + hex.substring(2, 2 + PASSKEY_DIGITS).replaceAll("(.{4})(?!$)", "$1-");
      case P256_NATIVE -> "p256:" + hex;
    };
  }

  public static String checksummed(Blob ethereumAddress) {
    return EthereumAddress.checksummed(ethereumAddress);
  }
}
