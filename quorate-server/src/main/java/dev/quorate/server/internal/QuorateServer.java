package dev.quorate.server.internal;

import dev.quorate.server.internal.http.AuditRoutes;
import dev.quorate.server.internal.http.Listener;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.http.OperationsRoutes;
import dev.quorate.server.internal.http.Pipeline;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.oracle.OracleRoutes;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** A running server: the routes of every enabled use behind one HTTP listener. */
public final class QuorateServer implements AutoCloseable {
  private final Installation installation;
  private final Metrics metrics = new Metrics();
  private final List<Route> routes = new ArrayList<>();
  private final Listener listener;

  private QuorateServer(Installation installation) {
    this.installation = installation;
    Config config = installation.config();
    Store store = installation.store();
    Keyring keyring = installation.keyring();
    Clock clock = installation.clock();

    // A wrong passphrase or a missing key should stop the start, not the first signature.
    keyring.requireReady(store);
    metrics.watch(store);
    Runnable readiness =
        () -> {
          store.requireWritable();
          keyring.requireReady(store);
        };
    routes.addAll(new OperationsRoutes(metrics, readiness).routes());
    routes.addAll(new AuditRoutes(store).routes());
    routes.addAll(
        OracleRoutes.all(config.oracle(), store, installation.recorder(), keyring, clock, metrics));
    Pipeline pipeline =
        new Pipeline(
            installation.callers(), installation.recorder(), config.rateLimit(), clock, metrics);
    this.listener = Listener.start(config.listen(), routes, pipeline);
  }

  public static QuorateServer start(Config config, Clock clock) {
    Installation installation = Installation.open(config, clock);
    try {
      return new QuorateServer(installation);
    } catch (RuntimeException e) {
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

  /** Lets the requests under way finish, then closes the store. */
  @Override
  public void close() {
    listener.close();
    installation.close();
    metrics.close();
  }
}
