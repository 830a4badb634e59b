package dev.quorate.server.internal.auth;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.internal.EthereumAddress;
import dev.quorate.core.internal.Base58;
import java.util.Optional;

/**
 * A key that logs a person in.
 *
 * @param publicKey as an account's signer has it: compressed P-256, secp256k1's x and y, or Ed25519
 * @param rpId for a passkey, and otherwise empty
 */
public record PersonKey(Kind kind, Blob publicKey, String rpId) {
  public enum Kind {
    PASSKEY,
    ETHEREUM,
    SOLANA
  }

  public static PersonKey wallet(Kind kind, Blob publicKey) {
    return new PersonKey(kind, publicKey, "");
  }

  public boolean isPasskey() {
    return kind == Kind.PASSKEY;
  }

  /** As its wallet shows it. */
  public Optional<String> address() {
    return switch (kind) {
      case PASSKEY -> Optional.empty();
      case ETHEREUM -> Optional.of(EthereumAddress.checksummed(EthereumAddress.of(publicKey)));
      case SOLANA -> Optional.of(Base58.encode(publicKey.toBytes()));
    };
  }

  public boolean hasAddress(String text) {
    return address().equals(Optional.of(text));
  }

  @Override
  public String toString() {
    return address().map(text -> "wallet " + text).orElse("passkey " + publicKey.toHex());
  }
}
