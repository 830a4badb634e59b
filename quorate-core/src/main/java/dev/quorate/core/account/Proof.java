package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.account.internal.ClientData;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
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
      return new ByteWriter().u8(0x19).text("Ethereum Signed Message:\n32").bytes(digest).toBytes();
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
