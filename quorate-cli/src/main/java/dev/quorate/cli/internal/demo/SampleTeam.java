package dev.quorate.cli.internal.demo;

import dev.quorate.client.account.Prover;
import dev.quorate.client.threshold.Passkey;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Proof;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.Map;

/** Fresh signers for a demo or a benchmark. */
public final class SampleTeam {
  private static final String RP_ID = "localhost";

  private SampleTeam() {}

  /** One of each type, in the types' order, with every permission. */
  public static Map<Signer, Prover> ofEveryType(SecureRandom random) {
    Map<Signer, Prover> team = new LinkedHashMap<>();
    Ed25519PrivateKey wallet = Ed25519PrivateKey.generate(random);
    team.put(
        Signer.of(Signer.Type.NATIVE, wallet.publicKey(), Permission.ALL), Prover.ed25519(wallet));
    SoftwarePasskey passkey = new SoftwarePasskey("http://localhost");
    team.put(signerOf(passkey), proverOf(passkey));
    SecretBytes p256 = SecretBytes.random(32, random);
    team.put(Prover.signerOf(Signer.Type.P256_NATIVE, p256, Permission.ALL), Prover.p256(p256));
    SecretBytes ethereum = SecretBytes.random(32, random);
    team.put(
        Prover.signerOf(Signer.Type.SECP256K1, ethereum, Permission.ALL),
        Prover.secp256k1(ethereum));
    Ed25519PrivateKey external = Ed25519PrivateKey.generate(random);
    team.put(
        Signer.of(Signer.Type.ED25519_EXTERNAL, external.publicKey(), Permission.ALL),
        Prover.ed25519(external));
    return team;
  }

  /** For a passkey that was made at localhost. */
  public static Prover proverOf(SoftwarePasskey passkey) {
    return Prover.of(
        signerOf(passkey).key(),
        digest -> {
          Passkey.Assertion assertion =
              passkey.get(RP_ID, null, digest, Blob.fromBytes(new byte[0]));
          return new Proof.WebAuthn(
              assertion.authenticatorData(), assertion.clientDataJson(), assertion.signature());
        });
  }

  private static Signer signerOf(SoftwarePasskey passkey) {
    return new Signer(
        Signer.Type.P256_WEBAUTHN, passkey.compressedPublicKey(), Permission.ALL, RP_ID);
  }
}
