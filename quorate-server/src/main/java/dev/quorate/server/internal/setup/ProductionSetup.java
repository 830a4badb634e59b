package dev.quorate.server.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quorate.client.Endpoint;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.PublicKeys;
import dev.quorate.io.internal.Tls;
import dev.quorate.io.internal.Toml;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.ListenSettings;
import dev.quorate.server.internal.keystore.FileKeyStore;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.mint.MintSettings;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.threshold.RelayerSettings;
import dev.quorate.server.internal.witness.WitnessSettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code quorate init}.
 *
 * @param hostNames the names by which clients will reach the server; with none, there is no TLS
 */
public record ProductionSetup(
    Path folder,
    String host,
    int port,
    List<String> hostNames,
    Services services,
    Storage storage) {

  private static final Pattern HOST_NAME = Pattern.compile("[A-Za-z0-9:]([A-Za-z0-9.:-]{0,252})");

  /** Where the store and its witness go. With null, each goes into the installation's folder. */
  public record Storage(@Nullable PostgresDatabase postgres, @Nullable WitnessSettings witness) {
    public static final Storage IN_FOLDER = new Storage(null, null);

    String storeSettings() {
      return postgres == null
          ? "path = " + Toml.quote(Config.STORE_NAME)
          : Backups.storeSettings(postgres);
    }

    String witnessSettings() {
      return witness == null
          ? "file = \"witness\""
          : (witness.remote() ? "profile = " : "file = ")
              + Toml.quote(witness.path().toAbsolutePath().normalize());
    }

    /** Finds out before any file is written, so that init can simply be run again. */
    void requireVacant() {
      if (postgres != null && postgres.holdsStore()) {
        throw new Refusal(
            ErrorCode.ALREADY_EXISTS,
            "there is already a store at "
                + postgres
                + "; to add an instance, copy the installation's folder");
      }
      if (witness != null && witness.open().latest().isPresent()) {
        throw new Refusal(ErrorCode.ALREADY_EXISTS, "that witness already belongs to a store");
      }
      if (witness != null
          && !witness.remote()
          && !Files.isWritable(witness.path().toAbsolutePath().resolveSibling("."))) {
        throw Refusal.invalid(
            "the folder for the witness " + witness.path() + " must exist and be writable");
      }
    }
  }

  public ProductionSetup {
    Checks.inRange("the port", port, 1, 0xFFFF);

    for (String name : hostNames) {
      Hosts.requireUsableName(name);
      if (!HOST_NAME.matcher(name).matches()) {
        throw Refusal.invalid(Printable.quoted(name) + " is not a host name or an IP address");
      }
      Endpoint.of(ListenSettings.url(true, name, port));
    }
    if (hostNames.isEmpty() && !Hosts.isLoopback(host)) {
      throw Refusal.invalid("listening beyond loopback needs TLS; add --tls");
    }
  }

  /**
   * Returns the config file. The first caller has every role but guardian, which is for another.
   */
  public Path run(Clock clock) {
    return run(clock, UnaryOperator.identity());
  }

  /** The same, with changes to the config before anything is made from it. */
  public Path run(Clock clock, UnaryOperator<String> editConfig) {
    Path configFile = folder.resolve(Config.FILE_NAME);
    if (!DurableFiles.list(folder, "").stream().allMatch(entry -> entry.endsWith("lost+found"))) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          folder + " is not empty; init never overwrites an installation");
    }
    storage.requireVacant();
    Optional<Ed25519PublicKey> trustRoot =
        Optional.ofNullable(services.mint()).map(MintSettings::readTrustRoot);
    DurableFiles.createFolder(folder);
    trustRoot.ifPresent(
        key -> DurableFiles.create(folder.resolve(Config.TRUST_ROOT_NAME), PublicKeys.toPem(key)));
    DurableFiles.create(folder.resolve("passphrase"), newPassphrase());
    if (services.relayer() != null) {
      createRelayerSecrets(folder);
    }
    boolean tls = !hostNames.isEmpty();
    if (tls) {
      PrivateCa ca = new PrivateCa(folder.resolve("tls"), clock);
      ca.create();
      ca.issueServer(
          hostNames,
          new Tls.Identity(ca.folder().resolve("server.crt"), ca.folder().resolve("server.key")));
    }
    DurableFiles.create(configFile, editConfig.apply(configText(tls)));
    try (Installation installation = Installation.create(Config.read(configFile), clock)) {
      Caller admin =
          new Caller(
              Credentials.ADMIN,
              EnumSet.complementOf(EnumSet.of(Role.GUARDIAN, Role.WITNESSED, Role.COORDINATOR)),
              Set.of(Caller.ALL_SCOPES));
      new Credentials(installation)
          .add(admin, tls, ListenSettings.url(tls, tls ? hostNames.get(0) : host, port), folder);
    }
    return configFile;
  }

  static void createRelayerSecrets(Path folder) {
    Stream.of(RelayerSettings.STORAGE_SECRET_NAME, RelayerSettings.MASTER_SECRET_NAME)
        .map(folder::resolve)
        .filter(Files::notExists)
        .forEach(RootSecret::create);
  }

  /** Edits the config of a throwaway installation, whose passphrase stays the random one. */
  public static String withQuickUnlock(String config) {
    return config.replaceFirst(
        "(?m)^memory_kib = \\d+", "memory_kib = " + FileKeyStore.Settings.LEAST_MEMORY_KIB);
  }

  static String newPassphrase() {
    try (SecretBytes secret = SecretBytes.random(32, new SecureRandom())) {
      return secret.expose(Hex::encode) + "\n";
    }
  }

  private String configText(boolean tls) {
    try (InputStream in =
        requireNonNull(ProductionSetup.class.getResourceAsStream("/quorate/quorate.toml"))) {
      Map<String, String> values = new HashMap<>(services.slots());
      values.putAll(
          Map.of(
              "tls",
              tls ? "" : "# ",
              "host",
              Toml.quote(host),
              "port",
              Integer.toString(port),
              "store",
              storage.storeSettings(),
              "witness",
              storage.witnessSettings()));
      return Pattern.compile("@([a-z]+)@")
          .matcher(new String(in.readAllBytes(), UTF_8))
          .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(values.get(slot.group(1)))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
