package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.PrivateKeyFiles;
import dev.quorate.client.account.Prover;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.AccountKeys;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Pasted;
import dev.quorate.io.internal.Pem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.util.BigIntegers;

/** A signer's private key file: any Ed25519 form, or P-256 or secp256k1 in PEM or in hex. */
record ProverFiles(Prover prover, Signer signer) {
  private static final Pattern NAMED_CURVE = Pattern.compile("(?is)(secp256k1|p256):(.*)");

  static ProverFiles read(Path file, Consumer<String> warn) {
    return InputFiles.parse(file, bytes -> parse(file, bytes, warn));
  }

  /** Bare hex is taken on the curve on which it is one of the account's keys. */
  static ProverFiles readFor(Account account, Path file, Consumer<String> warn) {
    return InputFiles.parse(
        file,
        bytes ->
            PrivateKeyFiles.bareSecret(bytes)
                .flatMap(secret -> among(keysOf(account), secret, file, warn))
                .orElseGet(() -> parse(file, bytes, warn)));
  }

  static ProverFiles parse(Path file, byte[] bytes, Consumer<String> warn) {
    Matcher named = NAMED_CURVE.matcher(PrivateKeyFiles.text(bytes));
    if (named.matches()) {
      byte[] secret = Hex.decode(Pasted.trim(named.group(2)));
      if (secret.length != Bytes32.LENGTH) {
        throw new Refusal(
            ErrorCode.INVALID_KEY,
            "a private key on that curve has 32 bytes, not " + secret.length + "; is it public?");
      }
      return ecdsa(named.group(1).equalsIgnoreCase("p256"), SecretBytes.consume(secret));
    }
    return ecKey(bytes).orElseGet(() -> ed25519(PrivateKeyFiles.parse(file, bytes, warn)));
  }

  private static Optional<ProverFiles> among(
      Set<Bytes32> keys, SecretBytes secret, Path file, Consumer<String> warn) {
    Optional<ProverFiles> member =
        readings(secret).stream().filter(each -> keys.contains(each.prover.key())).findFirst();
    if (!keys.contains(secret.expose(Bytes32::fromBytes))) {
      // An Ed25519 seed goes on to the usual warning.
      return member.filter(each -> each.signer.type() != Signer.Type.NATIVE);
    }
    if (member.isEmpty()) {
      throw new Refusal(
          ErrorCode.INVALID_KEY,
          "this is a public key of the account; give the private key's file");
    }
    // Refusing would stop its holder from voting to replace it.
    warn.accept(
        "WARNING: %s is a public key of this account, so anyone can sign with it. Replace that signer now."
            .formatted(file));
    return member;
  }

  private static List<ProverFiles> readings(SecretBytes secret) {
    ProverFiles ed25519 = ed25519(Ed25519PrivateKey.fromSeed(secret));
    try {
      return List.of(ed25519, ecdsa(false, secret), ecdsa(true, secret));
    } catch (Refusal outOfRange) {
      return List.of(ed25519);
    }
  }

  private static Set<Bytes32> keysOf(Account account) {
    Set<Bytes32> keys = new HashSet<>(Set.of(account.vaultAddress().bytes()));
    AccountKeys.signers(account).forEach(signer -> keys.add(signer.key()));
    return keys;
  }

  private static ProverFiles ecdsa(boolean p256, SecretBytes secret) {
    return new ProverFiles(
        p256 ? Prover.p256(secret) : Prover.secp256k1(secret),
        Prover.signerOf(
            p256 ? Signer.Type.P256_NATIVE : Signer.Type.SECP256K1, secret, Permission.ALL));
  }

  private static ProverFiles ed25519(Ed25519PrivateKey key) {
    return new ProverFiles(
        Prover.ed25519(key), Signer.of(Signer.Type.NATIVE, key.publicKey(), Permission.ALL));
  }

  private static Optional<ProverFiles> ecKey(byte[] bytes) {
    boolean otherCurve = false;
    for (Pem block : Pem.parseAll(InputFiles.decodeLeniently(bytes))) {
      if (block.label().matches("(EC )?PRIVATE KEY") && block.content().length < 512) {
        try {
          PrivateKeyInfo wrapped =
              block.label().startsWith("EC") ? null : PrivateKeyInfo.getInstance(block.content());
          Object curve =
              wrapped == null
                  ? ECPrivateKey.getInstance(block.content()).getParametersObject()
                  : wrapped.getPrivateKeyAlgorithm().getParameters();
          boolean p256 = SECObjectIdentifiers.secp256r1.equals(curve);
          if (p256 || SECObjectIdentifiers.secp256k1.equals(curve)) {
            ECPrivateKey key =
                ECPrivateKey.getInstance(
                    wrapped == null ? block.content() : wrapped.parsePrivateKey());
            SecretBytes secret =
                SecretBytes.consume(BigIntegers.asUnsignedByteArray(32, key.getKey()));
            return Optional.of(ecdsa(p256, secret));
          }
          otherCurve |=
              wrapped == null
                  || X9ObjectIdentifiers.id_ecPublicKey.equals(
                      wrapped.getPrivateKeyAlgorithm().getAlgorithm());
        } catch (IOException | RuntimeException e) {
          // The parser may quote the key.
          throw new Refusal(
              ErrorCode.INVALID_KEY, "the PEM block is not a well-formed private key");
        }
      }
    }
    if (otherCurve) {
      throw new Refusal(
          ErrorCode.INVALID_KEY,
          "an EC key must name its curve, and that must be P-256 or secp256k1");
    }
    return Optional.empty();
  }
}
