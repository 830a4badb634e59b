package dev.quorate.server.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.Prover;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.KeyWords;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.crypto.internal.EthereumSignature;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.Json;
import java.net.URI;
import java.time.Instant;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Optional;

/** A wallet whose key its label makes, at a site. It signs the console's sign-in texts. */
public record GuestWallet(Chain chain, String label, String origin) {
  public enum Chain {
    ETHEREUM,
    SOLANA
  }

  public GuestWallet(Chain chain, String label) {
    this(chain, label, Guest.ORIGIN);
  }

  public Signer signer() {
    return chain == Chain.ETHEREUM
        ? Prover.signerOf(Signer.Type.SECP256K1, secret(), Permission.ALL)
        : Signer.of(
            Signer.Type.NATIVE, Ed25519PrivateKey.fromSeed(secret()).publicKey(), Permission.ALL);
  }

  public String address() {
    return KeyWords.of(signer());
  }

  /** The challenge is the server's reply. */
  public String text(String statement, JsonNode challenge) {
    Instant issuedAt = Instant.ofEpochMilli(challenge.get("issued_at_ms").asLong());
    return """
    %s wants you to sign in with your %s account:
    %s

    %s This moves no funds.

    URI: %s
    Version: 1
    %sNonce: %s
    Issued At: %s\
    """
        .formatted(
            URI.create(origin).getAuthority(),
            chain == Chain.ETHEREUM ? "Ethereum" : "Solana",
            address(),
            statement,
            origin,
            chain == Chain.ETHEREUM ? "Chain ID: 1\n" : "",
            challenge.get("nonce").asText(),
            new DateTimeFormatterBuilder()
                .appendInstant(3)
                .toFormatter(Locale.ROOT)
                .format(issuedAt));
  }

  /** An object with the member "wallet". */
  public ObjectNode prove(String statement, JsonNode challenge) {
    return proveBytes(text(statement, challenge).getBytes(UTF_8));
  }

  public ObjectNode proveBytes(byte[] message) {
    ObjectNode proof = Json.object();
    ObjectNode wallet =
        proof
            .putObject("wallet")
            .put("chain", chain.name().toLowerCase(Locale.ROOT))
            .put("address", address())
            .put("origin", origin)
            .put("signature", Hex.encode(sign(message)));
    if (chain == Chain.ETHEREUM) {
      wallet.put("chain_id", 1);
    }
    return proof;
  }

  private byte[] sign(byte[] message) {
    if (chain == Chain.SOLANA) {
      return Ed25519PrivateKey.fromSeed(secret()).sign(() -> message).toBytes();
    }
    byte[] personal = EthereumSignature.personalMessage(message);
    Bytes32 hash = Ecdsa.keccak256(personal);
    byte[] raw = Ecdsa.SECP256K1.sign(secret(), hash);
    byte[] even = new ByteWriter().bytes(raw).u8(27).toBytes();
    return EthereumSignature.signerOf(personal, even).equals(Optional.of(signer().publicKey()))
        ? even
        : new ByteWriter().bytes(raw).u8(28).toBytes();
  }

  private SecretBytes secret() {
    return SecretBytes.consume(Fixtures.hash(label).toBytes());
  }
}
