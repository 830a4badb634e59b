package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.ClientData;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.internal.EthereumSignature;
import dev.quorate.core.solana.internal.OffchainMessage;
import java.util.Optional;

/**
 * A signer's approval of one operation.
 *
 * @param signer a canonical key, or a session key
 * @param nonce the one in the digest that was signed
 */
public record Proof(Bytes32 signer, U64 nonce, Evidence evidence) {
  /** A signature, in the form that the signer's type makes. */
  public sealed interface Evidence {
    Blob signature();
  }

  /**
   * Ed25519 over the digest; P-256 over its SHA-256; or recoverable secp256k1 over its Keccak-256.
   */
  public record Plain(Blob signature) implements Evidence {}

  /** secp256k1 as an Ethereum wallet's personal_sign makes it, over the digest's 32 bytes. */
  public record Eip191(Blob signature) implements Evidence {
    public static byte[] messageFor(Bytes32 digest) {
      return EthereumSignature.personalMessage(digest.toBytes());
    }
  }

  /**
   * Ed25519 as a Solana wallet makes it, over a line of text that holds the digest. No form of it
   * is a transaction: the text is too short for the accounts that its fourth byte would count, and
   * an envelope starts with a byte that no transaction has.
   */
  public record SolanaMessage(Form form, Blob signature) implements Evidence {
    /** The text alone, or one of the off-chain message envelopes that a Ledger puts round it. */
    public enum Form {
      BARE,
      COMPACT,
      V0,
      V1
    }

    public static byte[] messageFor(Form form, Bytes32 signer, Bytes32 digest) {
      var message = new OffchainMessage("Sign Quorate account operation " + digest.toHex(), signer);
      return switch (form) {
        case BARE -> message.bare();
        case COMPACT -> message.compact(OffchainMessage.ASCII);
        case V0 -> message.version0(OffchainMessage.ASCII);
        case V1 -> message.version1();
      };
    }
  }

  /**
   * A WebAuthn assertion with the digest as its challenge.
   *
   * @param clientData the JSON as the browser made it, or the three bytes that rebuild it
   */
  public record WebAuthn(Blob authenticatorData, Blob clientData, Blob signature)
      implements Evidence {
    /**
     * The short form, if it rebuilds exactly these bytes. A browser may add members that it cannot.
     */
    public Optional<WebAuthn> shortened(String rpId, Bytes32 digest) {
      return ClientData.shorten(clientData, rpId, digest)
          .map(three -> new WebAuthn(authenticatorData, three, signature));
    }
  }
}
