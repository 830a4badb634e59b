package dev.quorate.cli.internal.mint;

import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.PrivateKeyFiles;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.mint.Governors;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Pem;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where signatures come from: key files, a key store, or signatures made elsewhere. */
final class Signing {
  @Spec private CommandSpec spec;

  @Option(
      names = "--signing-key",
      paramLabel = "FILE",
      description = "A private key file; repeat for each.")
  private List<String> keyFiles = List.of();

  @Option(
      names = "--signature",
      split = ",",
      paramLabel = "SIG",
      description = "A signature made elsewhere: 128 hex digits, or a PEM file.")
  private List<String> signatures = List.of();

  @Option(
      names = "--stored-key",
      split = ",",
      paramLabel = "PUBKEY",
      description = "A key in the key stores of --key-store.")
  private List<Ed25519PublicKey> storedKeys = List.of();

  @Option(
      names = "--key-store",
      paramLabel = "DIR",
      description = "The installation that holds those keys, and audits their use.")
  private @Nullable Path installation;

  static Ed25519Signature readSignature(String hexOrFile) {
    if (hexOrFile.strip().matches("(0[xX])?\\p{XDigit}{32,}")) {
      return Ed25519Signature.fromHex(hexOrFile);
    }
    return InputFiles.parse(
        Path.of(hexOrFile),
        bytes -> {
          List<Pem> blocks = Pem.parseAll(InputFiles.decodeLeniently(bytes));
          if (blocks.size() != 1 || blocks.get(0).label().contains("KEY")) {
            throw Refusal.invalid("expected one PEM block that holds a signature");
          }
          return Ed25519Signature.fromBytes(blocks.get(0).content());
        });
  }

  List<Ed25519Signature> over(Governors governors, Output out) {
    out.note("Signing: " + TxListing.of(governors));
    return over(governors, "the governors of tokens " + governors.byToken());
  }

  /** The signatures over a message whose hash and meaning are given for the audit log. */
  private List<Ed25519Signature> over(Message message, String meaning) {
    if (storedKeys.isEmpty() != (installation == null)) {
      throw new WrongUsage("--stored-key and --key-store go together");
    }
    List<Ed25519Signature> all =
        new ArrayList<>(signatures.stream().map(Signing::readSignature).toList());
    // A comma separates files, unless it is part of one's name.
    for (String file :
        keyFiles.stream()
            .flatMap(
                given ->
                    Files.exists(Path.of(given))
                        ? Stream.of(given)
                        : Stream.of(given.split(",", -1)))
            .toList()) {
      try (Ed25519PrivateKey key =
          PrivateKeyFiles.read(Path.of(file), spec.commandLine().getErr()::println)) {
        all.add(key.sign(message));
      }
    }
    if (installation != null) {
      try (Installation here =
          Installation.open(Config.ofFolder(installation), Clock.systemUTC())) {
        for (Ed25519PublicKey key : storedKeys) {
          Attempt attempt =
              Attempt.local("mint.sign")
                  .with(AuditField.BUNDLE_HASH, Bytes32.fromBytes(message.signedBytes()))
                  .with(AuditField.DETAIL, meaning);
          all.add(here.keys().signForMinting(attempt, key, message).signature());
        }
      }
    }
    return all;
  }

  MintTransaction addTo(MintTransaction tx, Output out) {
    if (!isEmpty()) {
      out.note("Signing: " + TxListing.of(tx.prefix()));
    }
    MintTransaction signed = tx.with(over(tx.prefix(), TxListing.inOneLine(tx.prefix())));
    if (signed.signatures().size() > Quorum.MAX_BARE_SIGNATURES) {
      out.note(
          "Warning: a ledger refuses a transaction with more than "
              + Quorum.MAX_BARE_SIGNATURES
              + " signatures.");
    }
    return signed;
  }

  boolean isEmpty() {
    return keyFiles.isEmpty() && signatures.isEmpty() && storedKeys.isEmpty();
  }
}
