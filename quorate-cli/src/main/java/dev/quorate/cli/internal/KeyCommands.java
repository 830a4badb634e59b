package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.PublicKeys;
import dev.quorate.server.internal.keystore.GuessableKeys;
import dev.quorate.server.internal.keystore.KeyTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "key", description = "Generate, import, adopt, list and revoke signing keys.")
final class KeyCommands {
  static final class Placement {
    @Option(
        names = "--store",
        paramLabel = "NAME",
        description = "The key store, if several are configured.")
    private @Nullable String store;

    @Option(names = "--label", paramLabel = "TEXT", description = "A note for the listing.")
    private String label = "";
  }

  @Command(description = "Make a key inside the key store and print its public half.")
  void generate(@Mixin Placement placement, @Mixin Local local, @Mixin Output out) {
    print(
        local.with(here -> here.keys().generate(placement.store, placement.label)).publicKey(),
        out);
  }

  @Command(
      name = "import",
      description = "Encrypt a private key file into the key store: PEM, Solana, NEAR or hex.")
  void importKey(
      @Parameters(paramLabel = "FILE") Path file,
      @Mixin Placement placement,
      @Mixin Local local,
      @Mixin Output out) {
    try (Ed25519PrivateKey key = PrivateKeyFiles.read(file, out::note)) {
      print(
          local
              .with(
                  here -> {
                    here.store().read(sql -> GuessableKeys.requireSecret(sql, key.publicKey()));
                    return here.keys().importKey(placement.store, key, placement.label);
                  })
              .publicKey(),
          out);
    }
    out.note(
        "Imported. " + file + " still holds the key unencrypted: delete it, or keep it offline.");
  }

  @Command(
      description = "Use a key that is in the token or in KMS already, and print its public half.")
  void adopt(
      @Parameters(
              paramLabel = "REFERENCE",
              description = "In a token, id:HEX or label:TEXT. In KMS, the key's ARN.")
          String reference,
      @Mixin Placement placement,
      @Mixin Local local,
      @Mixin Output out) {
    print(
        local
            .with(here -> here.keys().adopt(placement.store, reference, placement.label))
            .publicKey(),
        out);
  }

  @Command(description = "List the keys that this installation holds.")
  void list(@Mixin Local local, @Mixin Output out) {
    List<KeyTable.Listed> keys = local.with(here -> here.store().read(KeyTable::list));
    ArrayNode rows =
        Json.array(
            keys,
            each ->
                Json.object()
                    .put("pubkey", each.key().publicKey().toHex())
                    .put("status", each.revoked() ? "revoked" : "active")
                    .<ObjectNode>set(
                        "uses",
                        Json.strings(
                            each.uses().stream()
                                .map(use -> use.name().toLowerCase(Locale.ROOT))
                                .toList()))
                    .put("store", each.key().store())
                    .put("created", Times.show(each.createdAtMs()))
                    .put("label", each.label()));
    out.result(
        Json.object().set("keys", rows),
        Output.table(rows, "pubkey", "status", "store", "created", "uses", "label"));
  }

  @Command(
      description =
          "Stop signing with a key, and stop counting its signatures, at once and for ever.")
  void revoke(
      @Parameters(paramLabel = "PUBKEY") Ed25519PublicKey key,
      @Option(
              names = "--held-elsewhere",
              description = "The key is another agent's, a minter's or an account signer's.")
          boolean heldElsewhere,
      @Option(names = "--disable", description = "Also disable the key in its token or in KMS.")
          boolean disable,
      @Mixin Local local,
      @Mixin Output out) {
    if (disable && heldElsewhere) {
      throw new WrongUsage("--disable needs a key that is held here; run it where the key is");
    }
    if (disable) {
      out.note(local.with(here -> here.keys().revokeAndDisable(key)));
    } else {
      local.with(here -> here.keys().revoke(key, heldElsewhere));
      out.note(
          "This holds on this server only. A key in a token or in KMS can still sign there; see"
              + " --disable.");
    }
    out.result(Json.object().put("pubkey", key.toHex()).put("status", "revoked"), "Revoked " + key);
  }

  @Command(
      name = "public",
      description = "Print the public key of an Ed25519 private key file, as hex.")
  void publicKey(
      @Parameters(paramLabel = "FILE") Path file,
      @Option(names = "--pem", description = "Print PEM instead.") boolean pem,
      @Mixin Output out) {
    try (Ed25519PrivateKey key = PrivateKeyFiles.read(file, out::note)) {
      ObjectNode json = Json.object().put("pubkey", key.publicKey().toHex());
      String text = pem ? PublicKeys.toPem(key.publicKey()) : key.publicKey().toHex();
      out.result(pem ? json.put("pem", text) : json, text);
    }
  }

  private static void print(Ed25519PublicKey key, Output out) {
    out.result(Json.object().put("pubkey", key.toHex()), key.toHex());
  }
}
