package dev.quorate.server.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.Refusal;
import dev.quorate.core.mint.internal.MintRules;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Toml;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.account.AccountSettings;
import dev.quorate.server.internal.console.ConsoleSettings;
import dev.quorate.server.internal.http.ListenSettings;
import dev.quorate.server.internal.keystore.FileKeyStore;
import dev.quorate.server.internal.keystore.KeyStore;
import dev.quorate.server.internal.keystore.KeyStores;
import dev.quorate.server.internal.mint.MintSettings;
import dev.quorate.server.internal.oracle.OracleSettings;
import dev.quorate.server.internal.store.Database;
import dev.quorate.server.internal.store.RateLimit;
import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.threshold.RelayerSettings;
import dev.quorate.server.internal.threshold.fleet.FleetSettings;
import dev.quorate.server.internal.webhook.WebhookSettings;
import dev.quorate.server.internal.witness.WitnessSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Everything that an installation is configured with. A bad value stops the start. */
public record Config(
    Path folder,
    boolean development,
    ListenSettings listen,
    Database database,
    WitnessSettings witness,
    List<KeyStore.Settings> keyStores,
    OracleSettings oracle,
    @Nullable MintSettings mint,
    @Nullable RelayerSettings relayer,
    @Nullable FleetSettings fleet,
    @Nullable AccountSettings accounts,
    @Nullable ConsoleSettings console,
    List<WebhookSettings> webhooks,
    RateLimit rateLimit) {

  public static final String FILE_NAME = "quorate.toml";
  public static final String STORE_NAME = "quorate.db";
  public static final String TRUST_ROOT_NAME = "trust-root.pem";
  public static final int DEFAULT_PORT = 8740;

  public Config {
    if (relayer != null && fleet == null && relayer.shareMode() == RelayerSettings.ShareMode.DKG) {
      throw Refusal.invalid("share mode dkg needs a fleet of cosigners");
    }
    if (fleet != null
        && fleet.self() != null
        && !development
        && (listen.tls() == null || listen.tls().clientCaFile() == null)) {
      throw Refusal.invalid("a cosigner is reached over mTLS; it needs [tls] with client_ca_file");
    }
  }

  public static Config read(Path file) {
    return read(file, System.getenv());
  }

  public static Config read(Path file, Map<String, String> variables) {
    return InputFiles.parse(
        file,
        bytes ->
            from(Toml.parse(bytes), file.toAbsolutePath().normalize(), environment(variables)));
  }

  /** The folder's config file if it has one, else the layout of {@code serve --dev}. */
  public static Config ofFolder(Path folder) {
    Path file = folder.resolve(FILE_NAME);
    return Files.exists(file) ? read(file) : development(folder, DEFAULT_PORT);
  }

  public static Config development(Path folder, int port) {
    return development(folder, port, System.getenv());
  }

  public static Config development(Path folder, int port, Map<String, String> variables) {
    Value environment = environment(variables);
    return new Config(
        folder,
        true,
        new ListenSettings("127.0.0.1", port, null),
        new SqliteDatabase(folder.resolve(STORE_NAME)),
        new WitnessSettings(folder.resolve("witness"), false, null),
        List.of(
            new FileKeyStore.Settings(
                folder.resolve("keys"),
                folder.resolve("passphrase"),
                FileKeyStore.Settings.LEAST_MEMORY_KIB)),
        OracleSettings.DEVELOPMENT,
        new MintSettings("local", folder.resolve(TRUST_ROOT_NAME), MintRules.HIGHEST_VERSION),
        RelayerSettings.development(folder, environment),
        FleetSettings.read(Value.ABSENT, folder.resolve(FILE_NAME), environment, true).orElse(null),
        new AccountSettings(null, null),
        ConsoleSettings.DEVELOPMENT,
        List.of(),
        RateLimit.OFF);
  }

  /** A cosigner serves nothing to people. */
  public boolean servesConsole() {
    return console != null && !isOnlyACosigner();
  }

  boolean isOnlyACosigner() {
    return fleet != null && !fleet.coordinates();
  }

  /** What the console has pages for. */
  List<String> services() {
    Map<String, Boolean> offered =
        new TreeMap<>(
            Map.of(
                "agent",
                oracle.agent(),
                "ledger",
                oracle.ledger(),
                "mint",
                mint != null,
                "relayer",
                relayer != null,
                "fleet",
                fleet != null,
                "accounts",
                accounts != null,
                "solana_rpc",
                accounts != null && accounts.solanaNode() != null));
    return offered.entrySet().stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList();
  }

  public Config withListen(ListenSettings other) {
    return with(other, database, accounts, webhooks);
  }

  public Config withDatabase(Database other) {
    return with(listen, other, accounts, webhooks);
  }

  public Config withAccounts(AccountSettings other) {
    return with(listen, database, other, webhooks);
  }

  public Config withWebhooks(List<WebhookSettings> others) {
    return with(listen, database, accounts, others);
  }

  private Config with(
      ListenSettings newListen,
      Database newDatabase,
      @Nullable AccountSettings newAccounts,
      List<WebhookSettings> newWebhooks) {
    return new Config(
        folder,
        development,
        newListen,
        newDatabase,
        witness,
        keyStores,
        oracle,
        mint,
        relayer,
        fleet,
        newAccounts,
        console,
        newWebhooks,
        rateLimit);
  }

  private static Config from(Value toml, Path file, Value environment) {
    toml.allowing(
        "server",
        "tls",
        "store",
        "witness",
        "keys",
        "oracle",
        "mint",
        "threshold",
        "fleet",
        "accounts",
        "console",
        "webhooks",
        "rate_limit");
    return new Config(
        requireNonNull(file.getParent()),
        false,
        ListenSettings.read(toml.get("server"), toml.get("tls"), file),
        Database.read(toml.get("store"), file),
        WitnessSettings.read(toml.get("witness"), file),
        KeyStores.read(toml.get("keys"), file),
        OracleSettings.read(toml.get("oracle")),
        toml.optional("mint", section -> MintSettings.read(section, file)).orElse(null),
        toml.optional("threshold", section -> RelayerSettings.read(section, file, environment))
            .orElse(null),
        FleetSettings.read(toml.get("fleet"), file, environment, false).orElse(null),
        toml.optional("accounts", section -> AccountSettings.read(section, file)).orElse(null),
        toml.optional("console", ConsoleSettings::read).orElse(null),
        WebhookSettings.readAll(toml.get("webhooks"), file),
        readRateLimit(toml.get("rate_limit")));
  }

  private static RateLimit readRateLimit(Value section) {
    section.allowing("per_second", "burst");
    int perSecond = section.optional("per_second", Value::integer).orElse(200);
    int burst = section.optional("burst", Value::integer).orElse(400);
    return section.check(() -> new RateLimit(perSecond, burst));
  }

  private static Value environment(Map<String, String> variables) {
    ObjectNode json = Json.object();
    variables.forEach(json::put);
    return Value.of(json);
  }
}
