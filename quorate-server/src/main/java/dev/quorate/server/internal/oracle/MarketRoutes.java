package dev.quorate.server.internal.oracle;

import static dev.quorate.server.internal.oracle.OracleRoutes.AUTHORITY;
import static dev.quorate.server.internal.oracle.OracleRoutes.optionalDuration;
import static dev.quorate.server.internal.oracle.OracleRoutes.permittedMarket;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.oracle.internal.MarketJson;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.internal.MarketTransition;
import dev.quorate.core.oracle.internal.Rotations;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Markets over HTTP. */
record MarketRoutes(RegistryService registry, OracleReader reader) {
  private static final String MARKETS = "/v1/markets";
  static final String MARKET = MARKETS + "/{market_id}";

  List<Route> routes() {
    List<Route> routes =
        new ArrayList<>(
            List.of(
                Route.get(MARKETS, "market.list", Route.ANY_ROLE, request -> list()),
                Route.post(MARKETS, "market.create", AUTHORITY, this::create),
                Route.get(MARKET, "market.get", Route.ANY_ROLE, this::get),
                Route.post(MARKET + "/rules", "market.set_rules", AUTHORITY, this::setRules),
                Route.post(MARKET + "/rotation", "market.rotate", AUTHORITY, this::rotate),
                Route.delete(
                    MARKET + "/rotation",
                    "market.cancel_rotation",
                    AUTHORITY,
                    request -> change(request, Rotations::cancel))));
    for (MarketTransition transition : MarketTransition.values()) {
      routes.add(
          Route.post(
              MARKET + "/" + transition.verb(),
              "market." + transition.verb(),
              transition == MarketTransition.PAUSE ? Set.of(Role.GUARDIAN) : AUTHORITY,
              request -> change(request, transition::apply)));
    }
    return routes;
  }

  private JsonNode list() {
    return Json.object()
        .set("markets", Json.array(reader.read(OracleTables::markets), MarketJson::write));
  }

  private JsonNode get(Request request) {
    MarketId id = SignJson.marketId(request.path("market_id"));
    return reader.read(
        tables -> {
          Market market = tables.market(id);
          return MarketJson.write(market)
              .put("now_ms", Long.toString(tables.nowMs()))
              .put("current_epoch_id", market.epochAt(tables.nowMs()).toString());
        });
  }

  private JsonNode create(Request request) {
    Value body = request.body().allowing("market_id", "signer_set_id", "epoch_window_ms", "rules");
    MarketId id = body.get("market_id").text(MarketId::normalize);
    request.caller().requireScope(id.value());
    Market draft =
        new Market(
            id,
            Market.Status.DRAFT,
            body.get("epoch_window_ms").wholeNumber(),
            MarketJson.readChanges(body.get("rules"), MarketRules.DEFAULTS),
            SignJson.setId(body.get("signer_set_id")),
            null);
    return MarketJson.write(registry.createMarket(request.attempt(), draft));
  }

  private JsonNode setRules(Request request) {
    Value changes = request.body();
    UnaryOperator<Market> change =
        market ->
            new Market(
                market.id(),
                market.status(),
                market.epochWindowMs(),
                MarketJson.readChanges(changes, market.rules()),
                market.signerSet(),
                market.rotation());
    return MarketJson.write(
        registry.changeMarket(request.attempt(), permittedMarket(request), change));
  }

  private JsonNode rotate(Request request) {
    Value body = request.body().allowing("signer_set_id", "delay_ms", "transition_ms");
    return MarketJson.write(
        registry.rotateMarket(
            request.attempt(),
            permittedMarket(request),
            SignJson.setId(body.get("signer_set_id")),
            optionalDuration(body, "delay_ms"),
            optionalDuration(body, "transition_ms")));
  }

  private JsonNode change(Request request, UnaryOperator<Market> change) {
    request.body().allowing();
    return MarketJson.write(
        registry.changeMarket(request.attempt(), permittedMarket(request), change));
  }
}
