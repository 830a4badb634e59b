package dev.quorate.server.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.server.internal.account.AccountUse;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.console.ConsoleFiles;
import dev.quorate.server.internal.console.PeopleRoutes;
import dev.quorate.server.internal.http.AuditSearchRoute;
import dev.quorate.server.internal.http.Listener;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.http.OperationsRoutes;
import dev.quorate.server.internal.http.Pipeline;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.mint.MintRoutes;
import dev.quorate.server.internal.oracle.OracleRoutes;
import dev.quorate.server.internal.store.CommitProbe;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.threshold.RelayerRoutes;
import dev.quorate.server.internal.threshold.RelayerSettings;
import dev.quorate.server.internal.threshold.Strategies;
import dev.quorate.server.internal.threshold.fleet.Coordinator;
import dev.quorate.server.internal.threshold.fleet.CosignerRoutes;
import dev.quorate.server.internal.threshold.fleet.FleetSettings;
import dev.quorate.server.internal.webhook.Webhooks;
import dev.quorate.server.internal.witness.AuditProof;
import dev.quorate.server.internal.witness.Checkpointer;
import dev.quorate.server.internal.witness.WitnessRoutes;
import java.net.URI;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server: the routes of every enabled use behind one HTTP listener. */
public final class QuorateServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(QuorateServer.class);

  private final Installation installation;
  private final Checkpointer checkpointer;
  private final Metrics metrics = new Metrics();
  private final List<Route> routes = new ArrayList<>();
  private final @Nullable AccountUse accounts;
  private final Webhooks webhooks;
  private final Listener listener;

  private QuorateServer(Installation installation, Checkpointer checkpointer) {
    this.installation = installation;
    this.checkpointer = checkpointer;
    Config config = installation.config();
    Store store = installation.store();
    Keyring keyring = installation.keyring();
    Clock clock = installation.clock();

    // A wrong passphrase or an older store should stop the start, not the first signature.
    keyring.requireStartable(store);
    this.webhooks = new Webhooks(config.webhooks());
    checkpointer.start();
    metrics.watch(store);
    metrics.gauge(
        "store.behind.witness",
        () -> checkpointer.isFailingWith(ErrorCode.STORE_BEHIND_WITNESS) ? 1 : 0);
    metrics.gauge(
        "witness.unavailable",
        () -> checkpointer.isFailingWith(ErrorCode.WITNESS_UNAVAILABLE) ? 1 : 0);

    Recorder recorder = new Recorder(store, clock, checkpointer, installation.outbox());
    CommitProbe commits = new CommitProbe(store);
    routes.addAll(
        new OperationsRoutes(metrics, () -> requireReady(installation, checkpointer, commits))
            .routes());
    routes.add(new AuditSearchRoute(store).route());
    routes.add(AuditProof.route(installation::proveAudit));
    routes.addAll(routesOfUses(installation, recorder, metrics));
    this.accounts =
        config.accounts() == null || config.isOnlyACosigner()
            ? null
            : new AccountUse(config.accounts(), store, recorder, checkpointer, keyring, clock);
    Optional.ofNullable(accounts).ifPresent(use -> routes.addAll(use.routes()));
    if (config.servesConsole()) {
      routes.addAll(ConsoleFiles.routes());
      routes.addAll(
          new PeopleRoutes(
                  requireNonNull(config.console()), config.services(), store, recorder, clock)
              .routes());
    }
    Pipeline pipeline =
        new Pipeline(installation.callers(), recorder, config.rateLimit(), clock, metrics);
    this.listener = Listener.start(config.listen(), routes, pipeline, metrics);
    Optional.ofNullable(accounts).ifPresent(use -> use.start(metrics));
    webhooks.start(consoleOrigin(config, listener.url()), store, checkpointer, clock, metrics);
    LOG.debug("serving {} at {}", config.database(), listener.url());
  }

  public static QuorateServer start(Config config, Clock clock) {
    Installation installation = Installation.open(config, clock);
    Checkpointer checkpointer =
        new Checkpointer(installation.store(), installation.attestor(), clock);
    try {
      return new QuorateServer(installation, checkpointer);
    } catch (RuntimeException e) {
      checkpointer.close();
      installation.close();
      throw e;
    }
  }

  public String url() {
    return listener.url();
  }

  public List<Route> routes() {
    return List.copyOf(routes);
  }

  public Installation installation() {
    return installation;
  }

  /** Lets the requests under way finish, makes a last checkpoint, then closes the store. */
  @Override
  public void close() {
    listener.close();
    Optional.ofNullable(accounts).ifPresent(AccountUse::close);
    webhooks.close();
    checkpointer.close();
    installation.close();
    metrics.close();
  }

  private static @Nullable String consoleOrigin(Config config, String url) {
    return config.servesConsole()
        ? requireNonNull(config.console()).originAt(URI.create(url).getPort())
        : null;
  }

  private static void requireReady(
      Installation installation, Checkpointer checkpointer, CommitProbe commits) {
    checkpointer.requireHealthy();
    commits.requireCommitting();
    installation.store().requireWritable();
    installation.keyring().requireReady(installation.store());
  }

  private static List<Route> routesOfUses(
      Installation installation, Recorder recorder, Metrics metrics) {
    Config config = installation.config();
    Store store = installation.store();
    Clock clock = installation.clock();
    FleetSettings fleet = config.fleet();
    List<Route> routes = new ArrayList<>();
    Optional.ofNullable(config.witness().hostFolder())
        .ifPresent(folder -> routes.addAll(new WitnessRoutes(folder).routes()));
    if (fleet != null && fleet.self() != null) {
      routes.addAll(new CosignerRoutes(fleet, fleet.self(), store, recorder, clock).routes());
    }
    if (config.isOnlyACosigner()) {
      return routes;
    }
    routes.addAll(
        OracleRoutes.all(config.oracle(), store, recorder, installation.keyring(), clock, metrics));
    Optional.ofNullable(config.mint())
        .ifPresent(mint -> routes.addAll(new MintRoutes(mint, store, recorder).routes()));
    if (fleet != null) {
      routes.add(installation.fleet().watch(metrics));
    }
    RelayerSettings relayer = config.relayer();
    if (relayer == null) {
      routes.addAll(RelayerRoutes.disabled());
    } else {
      Strategies strategies =
          fleet == null
              ? Strategies.lone(relayer)
              : new Coordinator(installation.fleet(), store, recorder).strategies(relayer);
      routes.addAll(new RelayerRoutes(relayer, strategies, store, recorder, clock).routes());
    }
    return routes;
  }
}
