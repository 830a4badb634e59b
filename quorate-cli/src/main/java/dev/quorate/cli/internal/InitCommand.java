package dev.quorate.cli.internal;

import dev.quorate.client.internal.Json;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.oracle.OracleSettings;
import dev.quorate.server.internal.setup.Credentials;
import dev.quorate.server.internal.setup.ProductionSetup;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.witness.WitnessSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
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
    LEDGER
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
      description = "What this server does: agent, ledger (default: both).")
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

  @Mixin private Output out;

  @Override
  public void run() {
    List<String> hostNames = names.isEmpty() && tls ? List.of("localhost", "127.0.0.1") : names;
    Path config =
        new ProductionSetup(
                folder,
                host,
                port,
                hostNames,
                services.contains(Service.AGENT),
                services.contains(Service.LEDGER),
                timelock.toMillis(),
                storage())
            .run(Clock.systemUTC());
    Path profile = Credentials.adminProfile(folder);
    out.result(
        Json.object().put("config", config.toString()).put("admin_profile", profile.toString()),
        """
        Created %1$s and the admin's profile %2$s. Next:
          quorate key generate --data %3$s
          quorate caller add NAME --role guardian --all-markets --data %3$s
          quorate serve --config %1$s\
        """
            .formatted(config, profile, folder));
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
}
