package dev.quorate.server.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.internal.EthereumSignature;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.OffchainMessage;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.auth.PersonKey;
import dev.quorate.server.internal.auth.WebAuthn;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/** A key's signature of a statement and a challenge, not yet checked. */
sealed interface KeyProof {
  static KeyProof read(Value json) {
    return json.get("passkey").isPresent()
        ? Passkey.read(json.allowing("passkey").get("passkey"))
        : Wallet.read(json.allowing("wallet").get("wallet"));
  }

  /** An assertion by a registered passkey. */
  record Passkey(WebAuthn.Assertion assertion) implements KeyProof {
    static Passkey read(Value json) {
      json.allowing("credential_id", "client_data", "authenticator_data", "signature");
      return new Passkey(
          new WebAuthn.Assertion(
              bytes(json, "credential_id"),
              bytes(json, "client_data"),
              bytes(json, "authenticator_data"),
              bytes(json, "signature")));
    }
  }

  /**
   * A signed text in the shape of Sign-In with Ethereum (EIP-4361) or with Solana, by which a
   * wallet knows to compare its first word with the site that asks. The text is rebuilt here and
   * never parsed. No approval starts as it does.
   *
   * @param address as the text has it
   * @param chainId whatever network an Ethereum wallet is on, since some refuse to sign for another
   */
  record Wallet(Chain chain, String address, String origin, long chainId, Blob signature)
      implements KeyProof {
    private static final long MAX_CHAIN_ID = (1L << 53) - 1;
    private static final DateTimeFormatter AS_JAVASCRIPT =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    enum Chain {
      ETHEREUM,
      SOLANA
    }

    static Wallet read(Value json) {
      json.allowing("chain", "address", "origin", "chain_id", "signature");
      Chain chain = json.get("chain").choice(Chain.class);
      return new Wallet(
          chain,
          json.get("address").text(text -> requireAddress(chain, text)),
          json.get("origin").text(),
          chain == Chain.ETHEREUM ? json.get("chain_id").upTo(MAX_CHAIN_ID) : 0,
          bytes(json, "signature"));
    }

    /** The key of the address, if it signed. The origin must have been checked. */
    Optional<PersonKey> signerOf(String statement, Challenge challenge) {
      String text = text(statement, challenge);
      return chain == Chain.ETHEREUM ? ethereumSigner(text) : solanaSigner(text);
    }

    private String text(String statement, Challenge challenge) {
      boolean ethereum = chain == Chain.ETHEREUM;
      return String.join(
          "\n",
          "%s wants you to sign in with your %s account:"
              .formatted(URI.create(origin).getRawAuthority(), ethereum ? "Ethereum" : "Solana"),
          address,
          "",
          statement,
          "",
          "URI: " + origin,
          ethereum ? "Version: 1\nChain ID: " + chainId : "Version: 1",
          "Nonce: " + challenge.nonce(),
          "Issued At: " + AS_JAVASCRIPT.format(Instant.ofEpochMilli(challenge.issuedAtMs())));
    }

    private Optional<PersonKey> ethereumSigner(String text) {
      return EthereumSignature.signerOf(
              EthereumSignature.personalMessage(text.getBytes(UTF_8)), signature.toBytes())
          .map(key -> PersonKey.wallet(PersonKey.Kind.ETHEREUM, key))
          .filter(key -> key.hasAddress(address));
    }

    private Optional<PersonKey> solanaSigner(String text) {
      Bytes32 key = SolanaAddress.fromBase58(address).bytes();

      Ed25519PublicKey verifier = Ed25519PublicKey.fromBytes(key.toBytes());
      verifier.requireEnrollable();
      Ed25519Signature parsed = Ed25519Signature.fromBytes(signature.toBytes());
      return new OffchainMessage(text, key)
          .everyForm().stream()
              .filter(message -> verifier.hasSigned(() -> message, parsed))
              .findFirst()
              .map(
                  unused -> PersonKey.wallet(PersonKey.Kind.SOLANA, Blob.fromBytes(key.toBytes())));
    }

    private static String requireAddress(Chain chain, String text) {
      if (!text.matches(chain == Chain.ETHEREUM ? "0x[0-9a-fA-F]{40}" : "[1-9A-Za-z]{32,44}")) {
        throw Refusal.invalid("expected an address of that chain");
      }
      return text;
    }
  }

  static Blob bytes(Value json, String name) {
    return Blob.fromBytes(json.get(name).text(Hex::decode));
  }
}
