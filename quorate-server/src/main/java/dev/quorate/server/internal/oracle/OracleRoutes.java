package dev.quorate.server.internal.oracle;

import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The oracle's routes, as far as the settings turn them on. */
public final class OracleRoutes {
  static final Set<Role> AUTHORITY = Set.of(Role.AUTHORITY);

  private OracleRoutes() {}

  public static List<Route> all(
      OracleSettings settings,
      Store store,
      Recorder recorder,
      Keyring keyring,
      Clock clock,
      Metrics metrics) {
    RegistryService registry = new RegistryService(recorder, settings);
    OracleReader reader = new OracleReader(store, clock);
    List<Route> routes = new ArrayList<>();
    if (settings.agent() || settings.ledger()) {
      routes.addAll(new SignerSetRoutes(registry, reader).routes());
    }
    if (settings.agent()) {
      routes.addAll(
          new AgentRoutes(new SignerAgent(recorder, keyring, settings), store, metrics).routes());
    }
    if (settings.ledger()) {
      routes.addAll(new MarketRoutes(registry, reader).routes());
      routes.addAll(new EpochRoutes(new LedgerService(recorder), reader, metrics).routes());
    }
    return routes;
  }

  /** The market in the path, which the caller must have permission to act on. */
  static MarketId permittedMarket(Request request) {
    MarketId market = SignJson.marketId(request.path("market_id"));
    request.caller().requireScope(market.value());
    return market;
  }

  static long optionalDuration(Value body, String name) {
    return body.optional(name, OracleSettings::duration).orElse(0L);
  }
}
