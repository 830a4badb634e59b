package dev.quorate.core.account;

import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.privateKey;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.Samples;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.crypto.internal.Ecdsa;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.core.internal.ByteWriter;
import java.util.Arrays;

/** A key with the secret that its number makes. As a member, that number is its last nonce too. */
record NumberedKey(Signer.Type type, int number) {
  private static final String RP_ID = "example.com";
  static final Bytes32 CONSENSUS_KEY = filled(0xC0);
  static final Operation OPERATION = new Operation.CreateProposal(U64.of(1), false);

  Signer signer() {
    byte[] key =
        switch (type) {
          case NATIVE, ED25519_EXTERNAL -> Samples.key(number).toBytes();
          case P256_NATIVE, P256_WEBAUTHN -> Ecdsa.P256.publicKey(secret(), true);
          case SECP256K1 -> Arrays.copyOfRange(Ecdsa.SECP256K1.publicKey(secret(), false), 1, 65);
        };
    return new Signer(
        type, Blob.fromBytes(key), Permission.ALL, type == Signer.Type.P256_WEBAUTHN ? RP_ID : "");
  }

  Bytes32 key() {
    return signer().key();
  }

  Bytes32 digest() {
    return OPERATION.digest(CONSENSUS_KEY, U64.of(number + 1L));
  }

  Proof proof() {
    return proof(
        switch (type) {
          case NATIVE, ED25519_EXTERNAL ->
              new Proof.Plain(Blob.fromBytes(privateKey(number).sign(digest()::toBytes).toBytes()));
          case P256_NATIVE -> new Proof.Plain(p256(digest().toBytes()));
          case SECP256K1 -> new Proof.Plain(recoverable(digest().toBytes(), 0));
          case P256_WEBAUTHN -> assertion("");
        });
  }

  Proof proof(Proof.Evidence evidence) {
    return new Proof(key(), U64.of(number + 1L), evidence);
  }

  Proof walletProof() {
    return proof(new Proof.Eip191(recoverable(Proof.Eip191.messageFor(digest()), 27)));
  }

  Proof walletProof(Proof.SolanaMessage.Form form) {
    byte[] message = Proof.SolanaMessage.messageFor(form, key(), digest());
    return proof(
        new Proof.SolanaMessage(
            form, Blob.fromBytes(privateKey(number).sign(() -> message).toBytes())));
  }

  Proof.WebAuthn assertion(String extraMembers) {
    return assertion("05", false + extraMembers);
  }

  Proof.WebAuthn assertion(String flags, String crossOrigin) {
    byte[] clientData =
        "{\"type\":\"webauthn.get\",\"challenge\":\"%s\",\"origin\":\"https://%s:8443\",\"crossOrigin\":%s}"
            .formatted(Base64Url.encode(digest().toBytes()), RP_ID, crossOrigin)
            .getBytes(UTF_8);
    Blob data = Blob.fromHex(Bytes32.sha256(RP_ID.getBytes(UTF_8)) + flags + "0000002a");
    return new Proof.WebAuthn(
        data,
        Blob.fromBytes(clientData),
        p256(new ByteWriter().bytes(data).bytes(Bytes32.sha256(clientData)).toBytes()));
  }

  private Blob p256(byte[] message) {
    return Blob.fromBytes(Ecdsa.P256.sign(secret(), Bytes32.sha256(message)));
  }

  private Blob recoverable(byte[] message, int firstId) {
    Bytes32 hash = Ecdsa.keccak256(message);
    byte[] raw = Ecdsa.SECP256K1.sign(secret(), hash);
    boolean even =
        Arrays.equals(
            Ecdsa.SECP256K1.recover(hash, raw, 0).orElseThrow(),
            Ecdsa.SECP256K1.publicKey(secret(), false));
    return Blob.fromBytes(new ByteWriter().bytes(raw).u8(firstId + (even ? 0 : 1)).toBytes());
  }

  private SecretBytes secret() {
    return SecretBytes.consume(filled(number).toBytes());
  }
}
