package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.PrivateKeyFiles;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.SignerText;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Pem;
import dev.quorate.io.internal.Value;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.sec.SECObjectIdentifiers;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** A signer on the command line: an address or public key, or a file that holds one. */
final class SignerArgument {
  /** The forms that no public key has. */
  private static final Pattern PRIVATE_KEY =
      Pattern.compile(
          "^\\[\\s*\\d+\\s*,|PRIVATE KEY-----|\"(private|secret)_key\"|^ed25519-seed:"
              + "|^(ed25519:)?[1-9A-HJ-NP-Za-km-z]{80,88}$"
              + "|^(?i:secp256k1|p256):\\h*(0[xX])?\\p{XDigit}{64}$");

  private static final int MAX_DER_BYTES = 512;
  private static final String ED25519_OID = "1.3.101.112";

  private SignerArgument() {}

  static Signer read(String argument, Consumer<String> warn) {
    // No key has a dot or a slash, so with one the likely fault is a missing file.
    if (new File(argument).exists() || argument.contains(".") || argument.contains("/")) {
      Path file = Path.of(argument);
      return InputFiles.parse(
          file,
          bytes ->
              isPrivateKey(bytes) ? ProverFiles.parse(file, bytes, warn).signer() : parse(bytes));
    }
    return SignerText.signer(argument, Permission.ALL);
  }

  /** Where a private key is expected, so that only PEM is taken for a public one. */
  static Signer readOwn(Path file, Consumer<String> warn) {
    return InputFiles.parse(
        file,
        bytes ->
            !isPrivateKey(bytes) && PrivateKeyFiles.text(bytes).contains("BEGIN PUBLIC KEY")
                ? parse(bytes)
                : ProverFiles.parse(file, bytes, warn).signer());
  }

  static boolean isPrivateKey(byte[] bytes) {
    return PRIVATE_KEY.matcher(PrivateKeyFiles.text(bytes)).find();
  }

  private static Signer parse(byte[] bytes) {
    String text = PrivateKeyFiles.text(bytes);
    if (text.startsWith("{")) {
      return AccountJson.readSigner(Value.parse(bytes));
    }
    if (PrivateKeyFiles.isBare(bytes)) {
      throw bad(
          "32 bytes of hex may be a public key or a private one. Before a public key, put ed25519:;"
              + " before a private key, ed25519-seed: or, from an Ethereum wallet, secp256k1:");
    }
    return SignerText.signer(
        text.contains("-----BEGIN") ? fromPem(Pem.parseAll(text)) : text, Permission.ALL);
  }

  private static String fromPem(List<Pem> blocks) {
    if (blocks.size() != 1 || blocks.get(0).content().length > MAX_DER_BYTES) {
      throw bad("expected one PUBLIC KEY block, on Ed25519, P-256 or secp256k1");
    }
    SubjectPublicKeyInfo info;
    String key;
    try {
      info = SubjectPublicKeyInfo.getInstance(blocks.get(0).content());
      key = Hex.encode(info.getPublicKeyData().getOctets());
    } catch (RuntimeException malformed) {
      throw bad("the PEM block is not a well-formed public key");
    }
    Object curve = info.getAlgorithm().getParameters();
    if (info.getAlgorithm().getAlgorithm().getId().equals(ED25519_OID)) {
      return "ed25519:" + key;
    }
    if (SECObjectIdentifiers.secp256r1.equals(curve)) {
      return "p256:" + key;
    }
    if (SECObjectIdentifiers.secp256k1.equals(curve)) {
      return "secp256k1:" + key;
    }
    throw bad("a signer's key is on Ed25519, P-256 or secp256k1");
  }

  private static Refusal bad(String reason) {
    return new Refusal(ErrorCode.INVALID_KEY, reason);
  }
}
