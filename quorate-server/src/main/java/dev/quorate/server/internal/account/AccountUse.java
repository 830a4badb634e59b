package dev.quorate.server.internal.account;

import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.server.internal.audit.Notary;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.keystore.KeyService;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Smart accounts, put together: their routes, and the work that goes on between requests. */
public final class AccountUse implements AutoCloseable {
  private final List<Route> routes;
  private final Follower follower;

  public AccountUse(
      AccountSettings settings,
      Store store,
      Recorder recorder,
      Notary notary,
      Keyring keyring,
      Clock clock) {
    Optional<SolanaRpc> node = Optional.ofNullable(settings.solanaNode()).map(SolanaRpc::new);
    Vault vault =
        new Vault(store, recorder, keyring, node.map(rpc -> new Tracker(store, recorder, rpc)));
    Operations operations =
        new Operations(store, recorder, new Planner(store, new Stamper(node), clock), vault);
    AccountService service =
        new AccountService(store, recorder, new KeyService(keyring, recorder), settings.keyStore());
    this.routes =
        Stream.of(
                new AccountRoutes(store, service).routes(),
                new NodeRoutes(store, node, clock).routes(),
                new TransactionRoutes(
                        store, recorder, operations, vault, settings.explorer(), clock)
                    .routes())
            .flatMap(List::stream)
            .toList();
    this.follower = new Follower(store, recorder, notary, vault);
  }

  public List<Route> routes() {
    return routes;
  }

  /** Call once the server is sure to run. */
  public void start(Metrics metrics) {
    follower.start(metrics);
  }

  @Override
  public void close() {
    follower.close();
  }
}
