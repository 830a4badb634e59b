package dev.quorate.cli.internal;

import dev.quorate.core.mint.internal.MintRules;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Shell;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.mint.MintSettings;
import dev.quorate.server.internal.oracle.OracleSettings;
import dev.quorate.server.internal.setup.Credentials;
import dev.quorate.server.internal.setup.ProductionSetup;
import dev.quorate.server.internal.setup.Services;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.witness.WitnessSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = "Create an installation: a commented config, a store and an admin's profile.")
final class InitCommand implements Runnable {
  enum Service {
    AGENT,
    LEDGER,
    MINT,
    RELAYER,
    COSIGNER,
    ACCOUNTS
  }

  @Option(
      names = "--data",
      required = true,
      paramLabel = "DIR",
      description = "A new or empty folder.")
  private Path folder;

  @Option(
      names = "--tls",
      description = "Make a private CA, a server certificate and the admin's client certificate.")
  private boolean tls;

  @Option(
      names = "--name",
      paramLabel = "HOST",
      split = ",",
      description =
          "A name or address by which clients reach the server; implies --tls (default:"
              + " localhost).")
  private List<String> names = List.of();

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on (default: ${DEFAULT-VALUE}).")
  private String host = "127.0.0.1";

  @Option(names = "--port", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int port = Config.DEFAULT_PORT;

  @Option(
      names = "--serve",
      paramLabel = "SERVICE",
      split = ",",
      description =
          "What this server does: the oracle's agent and ledger (the default), mint, accounts,"
              + " relayer, or cosigner, which you then set up under [fleet].")
  private List<Service> services = List.of(Service.AGENT, Service.LEDGER);

  @Option(
      names = "--rotation-timelock",
      paramLabel = "DURATION",
      description = "The least notice of a planned rotation (default: 24h).")
  private Duration timelock = Duration.ofMillis(OracleSettings.DEFAULT_TIMELOCK_MS);

  @Option(
      names = "--postgres",
      paramLabel = "URL",
      description = "Keep the store in this empty database: postgresql://USER@HOST:PORT/DATABASE.")
  private @Nullable String postgresUrl;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "That database user's password.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--witness",
      paramLabel = "FILE",
      description = "A new file for checkpoints, on another volume than the store.")
  private @Nullable Path witnessFile;

  @Option(
      names = "--witness-profile",
      paramLabel = "FILE",
      description = "Or the profile of another Quorate that keeps them.")
  private @Nullable Path witnessProfile;

  @Option(names = "--chain-id", paramLabel = "ID", description = "For mint: the ledger's name.")
  private @Nullable String chainId;

  @Option(
      names = "--trust-root",
      paramLabel = "PEM",
      description = "For mint: the public key that signs the governors.")
  private @Nullable Path trustRoot;

  @Option(
      names = "--block-version",
      paramLabel = "N",
      description = "For mint: the version to begin at (default: 4).")
  private int blockVersion = MintRules.HIGHEST_VERSION;

  @Option(
      names = "--rp-id",
      paramLabel = "DOMAIN",
      description = "For relayer: the site that passkeys belong to.")
  private @Nullable String rpId;

  @Option(
      names = "--origin",
      split = ",",
      paramLabel = "URL",
      description = "For relayer: a page that may call (default: https://DOMAIN).")
  private List<String> origins = List.of();

  @Mixin private Output out;

  @Override
  public void run() {
    List<String> hostNames = names.isEmpty() && tls ? List.of("localhost", "127.0.0.1") : names;
    Path config =
        new ProductionSetup(folder, host, port, hostNames, chosenServices(), storage())
            .run(Clock.systemUTC());
    Path profile = Credentials.adminProfile(folder);
    StringJoiner next = new StringJoiner("\n  ");
    next.add("Created %s and the admin's profile %s. Next:".formatted(config, profile));
    if (services.contains(Service.AGENT)) {
      next.add("quorate key generate --data " + Shell.quote(folder));
    }
    if (services.contains(Service.LEDGER)) {
      next.add(
          "quorate caller add NAME --role guardian --all-scopes --data " + Shell.quote(folder));
    }
    if (services.contains(Service.COSIGNER)) {
      next.add("write the config's [fleet] section, as docs/guides/fleet.md shows");
    }
    next.add("quorate serve --config " + Shell.quote(config));
    out.result(
        Json.object().put("config", config.toString()).put("admin_profile", profile.toString()),
        next.toString());
  }

  private ProductionSetup.Storage storage() {
    if ((witnessFile != null && witnessProfile != null)
        || (passwordFile != null && postgresUrl == null)) {
      throw new WrongUsage("give at most one witness, and --password-file only with --postgres");
    }
    Path witness = witnessProfile == null ? witnessFile : witnessProfile;
    return new ProductionSetup.Storage(
        postgresUrl == null ? null : new PostgresDatabase(postgresUrl, passwordFile),
        witness == null ? null : new WitnessSettings(witness, witnessProfile != null, null));
  }

  private @Nullable MintSettings mint() {
    if (services.contains(Service.MINT) && chainId != null && trustRoot != null) {
      return new MintSettings(chainId, trustRoot, blockVersion);
    }
    if (services.contains(Service.MINT) || chainId != null || trustRoot != null) {
      throw new WrongUsage("--serve mint, --chain-id and --trust-root go together");
    }
    return null;
  }

  private Services chosenServices() {
    Services chosen =
        Services.oracle(
                services.contains(Service.AGENT),
                services.contains(Service.LEDGER),
                timelock.toMillis())
            .withMint(mint())
            .withAccounts(services.contains(Service.ACCOUNTS));
    if (services.contains(Service.RELAYER) == (rpId == null)
        || (rpId == null && !origins.isEmpty())) {
      throw new WrongUsage("--serve relayer and --rp-id go together");
    }
    return rpId == null
        ? chosen
        : chosen.withRelayer(rpId, origins.isEmpty() ? List.of("https://" + rpId) : origins);
  }
}
