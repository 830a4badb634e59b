package dev.quorate.acceptance.stored;

import dev.quorate.client.account.Prover;
import dev.quorate.client.threshold.Passkey;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Base64Url;
import dev.quorate.server.internal.testing.Fixtures;
import dev.quorate.server.internal.testing.Guest;

/** Every secret of the fixtures. They protect nothing, and old fixtures need them to stay. */
final class PublicSecrets {
  private static final String SEED = "This is public. It is for Quorate's stored-data tests only: ";

  private PublicSecrets() {}

  static SecretBytes bytes(String name) {
    return SecretBytes.consume(Fixtures.hash(SEED + name).toBytes());
  }

  /** In the form of a root secret, which also does for a passphrase or a token. */
  static String text(String name) {
    return bytes(name).expose(Base64Url::encode);
  }

  static String token(String caller) {
    return "qrt_" + text("token of " + caller);
  }

  static Ed25519PrivateKey key(String name) {
    return Ed25519PrivateKey.fromSeed(bytes(name));
  }

  static SoftwarePasskey passkey(String name, String origin) {
    return new SoftwarePasskey(origin, bytes("passkey of " + name));
  }

  /** A holder has one key, of the type that it is named for. */
  static Signer signer(Signer.Type holder) {
    return switch (holder) {
      case NATIVE, ED25519_EXTERNAL ->
          Signer.of(holder, key(holder.name()).publicKey(), Permission.ALL);
      case P256_NATIVE, SECP256K1 -> Prover.signerOf(holder, bytes(holder.name()), Permission.ALL);
      case P256_WEBAUTHN ->
          new Signer(
              holder,
              passkey(holder.name(), Guest.ORIGIN).compressedPublicKey(),
              Permission.ALL,
              Guest.RP_ID);
    };
  }

  static Prover prover(Signer.Type holder) {
    return switch (holder) {
      case NATIVE, ED25519_EXTERNAL -> Prover.ed25519(key(holder.name()));
      case P256_NATIVE -> Prover.p256(bytes(holder.name()));
      case SECP256K1 -> Prover.secp256k1(bytes(holder.name()));
      case P256_WEBAUTHN -> prover(passkey(holder.name(), Guest.ORIGIN));
    };
  }

  /** The native signer's key, as a Solana wallet signs with it. */
  static Prover solanaWallet(Proof.SolanaMessage.Form form) {
    Bytes32 signer = signer(Signer.Type.NATIVE).key();
    return Prover.of(
        signer,
        digest -> {
          byte[] message = Proof.SolanaMessage.messageFor(form, signer, digest);
          byte[] signature = key(Signer.Type.NATIVE.name()).sign(() -> message).toBytes();
          return new Proof.SolanaMessage(form, Blob.fromBytes(signature));
        });
  }

  /** The passkey signer, with one more member in its client data. */
  static Prover passkeySaying(String member) {
    return prover(
        new SoftwarePasskey(Guest.ORIGIN, bytes("passkey of " + Signer.Type.P256_WEBAUTHN)) {
          @Override
          protected String clientData(String type, Bytes32 challenge) {
            return super.clientData(type, challenge).replace("}", "," + member + "}");
          }
        });
  }

  private static Prover prover(SoftwarePasskey passkey) {
    return Prover.of(
        signer(Signer.Type.P256_WEBAUTHN).key(),
        digest -> {
          Passkey.Assertion made = passkey.get(Guest.RP_ID, null, digest, Blob.fromHex(""));
          return new Proof.WebAuthn(
              made.authenticatorData(), made.clientDataJson(), made.signature());
        });
  }
}
