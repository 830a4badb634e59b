package dev.quorate.cli.internal.threshold;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Local;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.ProgressBar;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.keystore.Resealing;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.keystore.SealedShares;
import dev.quorate.server.internal.threshold.RelayerSettings;
import dev.quorate.server.internal.threshold.StoredShares;
import dev.quorate.server.internal.threshold.fleet.CosignerRoutes;
import dev.quorate.server.internal.threshold.fleet.CosignerShares;
import dev.quorate.server.internal.threshold.fleet.FleetSettings;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code quorate reseal}. */
@Command(
    name = "reseal",
    description = "Change a secret that encrypts shares in the store, and lose none.")
public final class ResealCommands {
  private static final String FROM =
      "The old secret, moved away from its place. A new one is made there unless you put one"
          + " there.";

  @Command(description = "Encrypt a relayer's kv shares under a new storage secret.")
  int storage(
      @Option(names = "--from", required = true, paramLabel = "FILE", description = FROM) Path old,
      @Mixin Local local,
      @Mixin Output out) {
    RelayerSettings relayer = local.config().relayer();
    if (relayer == null) {
      throw new Refusal(
          ErrorCode.INVALID_STATE, "this is not a relayer; its config has no [threshold] section");
    }
    Resealing.Tally tally = reseal(new StoredShares(relayer.storageSecret()), old, local, out);
    return report(
        tally,
        Json.object(),
        "Back up %s, and copy it to every instance before you start it."
            .formatted(relayer.storageSecret()),
        out);
  }

  @Command(
      description = "Encrypt a cosigner's shares under a new secret, and print the key to pin.")
  int cosigner(
      @Option(names = "--from", required = true, paramLabel = "FILE", description = FROM) Path old,
      @Mixin Local local,
      @Mixin Output out) {
    Config config = local.config();
    FleetSettings fleet = config.fleet();
    if (fleet == null || fleet.self() == null) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "this is not a cosigner; see [fleet] in docs/reference/fleet.md");
    }
    // The settings name the default file only while it exists.
    RootSecret secret =
        Optional.ofNullable(fleet.ownSecret())
            .orElse(RootSecret.inFile(config.folder().resolve(FleetSettings.OWN_SECRET_NAME)));
    Resealing.Tally tally = reseal(new CosignerShares(secret, fleet.self()), old, local, out);
    String key = CosignerRoutes.publicKeyOf(secret).toHex();
    return report(
        tally,
        Json.object().put("public_key", key),
        "Back up %s. Pin %s on every member, and restart them.".formatted(secret, key),
        out);
  }

  private static Resealing.Tally reseal(SealedShares shares, Path old, Local local, Output out) {
    try (ProgressBar bar = out.progress("shares", 1000)) {
      return local.with(here -> here.resealing().run(shares, RootSecret.inFile(old), bar));
    }
  }

  private static int report(Resealing.Tally tally, ObjectNode json, String next, Output out) {
    tally
        .unreadable()
        .forEach(
            name ->
                out.note(
                    "quorate: "
                        + name
                        + ": its share opens under neither secret, and is left as it is"));
    out.result(
        json.put("changed", tally.resealed())
            .put("unchanged", tally.unchanged())
            .put("failed", tally.unreadable().size()),
        "Resealed: %d. Already in order: %d. Failed: %d.%n%s Keep the old secret as long as older backups."
            .formatted(tally.resealed(), tally.unchanged(), tally.unreadable().size(), next));
    return tally.unreadable().isEmpty() ? 0 : 1;
  }
}
