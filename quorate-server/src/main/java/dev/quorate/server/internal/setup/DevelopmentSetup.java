package dev.quorate.server.internal.setup;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.PublicKeys;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.keystore.RootSecret;
import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.threshold.fleet.FleetSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The folder of {@code serve --dev}: one signer set held whole, two markets and an admin token. */
public final class DevelopmentSetup {
  private static final SignerSetId SET = new SignerSetId(1);
  private static final List<String> MARKETS = List.of("BTC_USD", "ETH_USD");
  private static final long EPOCH_WINDOW_MS = 60_000;
  private static final String TOKEN_FILE = Credentials.ADMIN + ".token";

  private DevelopmentSetup() {}

  /** Sets the folder up unless that was done before. */
  public static Config prepare(Path folder, int port, Clock clock) {
    if (Files.exists(folder.resolve(Config.FILE_NAME))) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          folder + " is a production installation; serve it with --config");
    }
    Config config = Config.development(folder, port);
    Path store = folder.resolve(Config.STORE_NAME);
    Path draft = folder.resolve(Config.STORE_NAME + ".new");
    // Keys without a store mean that the store was lost, and opening it will say so.
    boolean usedBefore =
        Files.exists(store) || (Files.exists(folder.resolve("keys")) && !Files.exists(draft));
    if (!usedBefore) {
      DurableFiles.createFolder(folder);
      if (Files.exists(draft)) {
        DurableFiles.delete(config.witness().path());
        new SqliteDatabase(draft).delete();
      }
      populate(config.withDatabase(new SqliteDatabase(draft)), clock);
      // The store gets its name last, so an interrupted set-up is begun again.
      DurableFiles.rename(draft, store);
    }
    return Config.development(folder, port);
  }

  /** Points the admin's profile at the port that the server got. */
  public static void announce(Path folder, String url) {
    Credentials.writeProfile(
        Credentials.adminProfile(folder),
        new TreeMap<>(Map.of("url", url, "token_file", TOKEN_FILE)));
  }

  /** After {@link #announce}: a link with which to join the console, with every role. */
  public static String invite(Installation installation) {
    Set<String> taken =
        installation.callers().list().stream()
            .map(each -> each.caller().name())
            .collect(Collectors.toSet());
    String name = "developer";
    for (int number = 2; taken.contains(name); number++) {
      name = "developer-" + number;
    }
    return new Credentials(installation)
        .invite(new Caller(name, EnumSet.allOf(Role.class), Set.of(Caller.ALL_SCOPES)));
  }

  private static void populate(Config config, Clock clock) {
    Path passphrase = config.folder().resolve("passphrase");
    if (!Files.exists(passphrase)) {
      DurableFiles.create(passphrase, ProductionSetup.newPassphrase());
    }
    ProductionSetup.createRelayerSecrets(config.folder());
    Stream.of(config.folder().resolve(FleetSettings.OWN_SECRET_NAME))
        .filter(Files::notExists)
        .forEach(RootSecret::create);
    try (Installation installation = Installation.create(config, clock)) {
      String token = CallerService.newToken();
      DurableFiles.replace(config.folder().resolve(TOKEN_FILE), token + "\n");
      installation
          .callers()
          .add(
              new Caller(Credentials.ADMIN, EnumSet.allOf(Role.class), Set.of(Caller.ALL_SCOPES)),
              token);
      List<Ed25519PublicKey> keys =
          IntStream.rangeClosed(1, 3)
              .mapToObj(n -> installation.keys().generate("file", "development " + n).publicKey())
              .sorted()
              .toList();
      installation
          .registry()
          .createSet(
              Attempt.local("set.create"),
              SignerSet.of(SET, Quorum.of(2, keys), SequencePolicy.GLOBAL, ReplayGuard.MONOTONIC));
      Ed25519PublicKey trustRoot =
          installation.keys().generate("file", "minting trust root").publicKey();
      DurableFiles.replace(
          config.folder().resolve(Config.TRUST_ROOT_NAME), PublicKeys.toPem(trustRoot));
      for (String name : MARKETS) {
        Market market =
            new Market(
                new MarketId(name),
                Market.Status.ACTIVE,
                EPOCH_WINDOW_MS,
                MarketRules.DEFAULTS,
                SET,
                null);
        installation.registry().createMarket(Attempt.local("market.create"), market);
      }
    }
  }
}
