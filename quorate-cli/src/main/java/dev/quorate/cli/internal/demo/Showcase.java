package dev.quorate.cli.internal.demo;

import dev.quorate.cli.internal.TrialChain;
import dev.quorate.client.Endpoint;
import dev.quorate.client.oracle.AgentClient;
import dev.quorate.client.oracle.LedgerClient;
import dev.quorate.client.oracle.RegistryClient;
import dev.quorate.client.oracle.Submitter;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.RpcAddress;
import dev.quorate.io.internal.Toml;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.Installation;
import dev.quorate.server.internal.account.Explorer;
import dev.quorate.server.internal.auth.Caller;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.keystore.KeyService;
import dev.quorate.server.internal.setup.Credentials;
import dev.quorate.server.internal.setup.LocalFleet;
import dev.quorate.server.internal.setup.Services;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One server with every use, a fleet behind it, and something to see on each page of the console.
 */
final class Showcase {
  private static final Duration EPOCH = Duration.ofMinutes(1);
  private static final Duration TIMELOCK = Duration.ofHours(1);

  private final Stage stage;
  private final Clock clock = Clock.systemUTC();
  private final SecureRandom random = new SecureRandom();
  private final Ed25519PrivateKey trustRoot = Ed25519PrivateKey.generate(random);
  private final Optional<String> chainUrl;
  private final Path config;
  private final Endpoint admin;

  Showcase(Stage stage) {
    this.stage = stage;
    this.chainUrl = startChain();
    stage.step("Start a server with every use, and three cosigners.");
    LocalFleet fleet = new LocalFleet(stage.path("fleet"), 2, 3);
    Services services =
        Services.oracle(true, true, TIMELOCK.toMillis())
            .withMint(MintDemo.settings(stage, trustRoot))
            .withAccounts(true);
    fleet.create(services, true, id -> Hosts.freeLoopbackPort(), clock, UnaryOperator.identity());
    this.config = fleet.coordinatorConfig();
    DurableFiles.replace(
        config,
        withChain(InputFiles.parse(config, InputFiles::decode))
            + "\n[console]\norigin = \"http://localhost:"
            + Config.read(config).listen().port()
            + "\"\n");
    IntStream.rangeClosed(1, 3)
        .mapToObj(fleet::cosignerConfig)
        .map(stage::serve)
        .toList()
        .forEach(ServerProcess::awaitReady);
    stage.serve(config).awaitReady();
    this.admin = Endpoint.fromProfile(config.resolveSibling("admin.toml"));
  }

  /**
   * Returns once the visitor has joined and a payment waits for them.
   *
   * @param invite is given the link with which to join the console
   */
  void open(Consumer<String> invite) throws InterruptedException {
    ShowcaseTreasury treasury;
    String link;
    try (Installation here = Installation.open(Config.read(config), clock)) {
      stage.step("Make a treasury whose vault is a fleet key.");
      treasury =
          new ShowcaseTreasury(
              admin,
              here.keys().generate("fleet", "vault of " + ShowcaseTreasury.NAME).publicKey());
      if (chainUrl.isPresent()) {
        stage.step("Fund it with SOL and a test token, and pay two bills.");
        treasury.fundAndPayBills(new TrialChain(RpcAddress.of(chainUrl.get())));
      }
      stage.step("Publish some forecasts, and announce a rotation.");
      publishForecasts(here.keys());
      stage.step("Mint under a nested quorum.");
      try (Stage backstage = new Stage(line -> {})) {
        new MintDemo(backstage, trustRoot, admin).run();
      }
      link =
          new Credentials(here)
              .invite(
                  new Caller(
                      ShowcaseTreasury.VISITOR,
                      EnumSet.allOf(Role.class),
                      Set.of(Caller.ALL_SCOPES)));
    }
    stage.step("Open this single-use link, and join. Ctrl-C stops and deletes it all.");
    invite.accept(link);
    treasury.welcomeVisitor();
    stage.step("You are now a signer of the treasury, and a payment waits for your approval.");
  }

  private void publishForecasts(KeyService keys) {
    LedgerClient ledger = new LedgerClient(admin);
    RegistryClient registry = ledger.registry();
    List<SignerSetId> sets = List.of(new SignerSetId(1), new SignerSetId(2));
    for (SignerSetId id : sets) {
      List<Ed25519PublicKey> members =
          IntStream.rangeClosed(1, 3)
              .mapToObj(n -> keys.generate("file", "set " + id + ", signer " + n).publicKey())
              .toList();
      registry.createSignerSet(
          SignerSet.of(id, Quorum.of(2, members), SequencePolicy.GLOBAL, ReplayGuard.MONOTONIC));
    }
    List<MarketId> markets = List.of(new MarketId("BTC_USD"), new MarketId("ETH_USD"));
    try (Submitter submitter =
        new Submitter(
            ledger, List.of(new AgentClient(admin)), stage.path("journal"), EPOCH, line -> {})) {
      for (MarketId market : markets) {
        registry.createMarket(market, sets.get(0), EPOCH, MarketRules.DEFAULTS);
        registry.activate(market);
        long now = registry.currentEpoch(market).bits();
        submitter.publish(OracleDemo.forecast(market, now - 1, "0.62"));
        submitter.publish(OracleDemo.forecast(market, now, "0.58"));
      }
    }
    registry.rotate(markets.get(1), sets.get(1), TIMELOCK, TIMELOCK);
  }

  /** The rest of the demo needs no chain, so it goes on without one. */
  private Optional<String> startChain() {
    stage.step("Start a local Solana chain.");
    try {
      return Optional.of(stage.startChain());
    } catch (Refusal missing) {
      stage.say("Left out: %s.", missing.getMessage());
      stage.say("So the treasury has no funds and no past payments, and its payment cannot land.");
      return Optional.empty();
    }
  }

  private String withChain(String settings) {
    String section = "\n[accounts]\n";
    return chainUrl
        .map(
            url ->
                "solana_rpc_url = %s\nsolana_explorer_url = %s\n"
                    .formatted(Toml.quote(url), Toml.quote(Explorer.forTrialOn(url).template())))
        .map(lines -> settings.replace(section, section + lines))
        .orElse(settings);
  }
}
