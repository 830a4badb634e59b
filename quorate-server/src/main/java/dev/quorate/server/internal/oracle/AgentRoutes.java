package dev.quorate.server.internal.oracle;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.client.oracle.SignRequest;
import dev.quorate.client.oracle.SignResult;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.http.Metrics;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.store.Store;
import java.util.List;
import java.util.Set;

/** The signer agent over HTTP. */
record AgentRoutes(SignerAgent agent, Store store, Metrics metrics) {
  List<Route> routes() {
    return List.of(
        Route.post("/v1/sign", "sign", Set.of(Role.SIGNER), this::sign),
        Route.get("/v1/keys", "key.list", Route.ANY_ROLE, request -> keys()));
  }

  private JsonNode sign(Request request) {
    SignRequest asked = SignJson.readRequest(request.body());
    request.caller().requireScope(asked.market().value());
    SignResult result = agent.sign(request.attempt(), asked);
    result
        .approvals()
        .forEach(
            each -> metrics.count("signatures", "signer_set_id", asked.signerSet().toString()));
    return SignJson.write(result);
  }

  private JsonNode keys() {
    return Json.object()
        .set(
            "pubkeys",
            Json.strings(store.read(KeyTable::usable).stream().map(StoredKey::publicKey).toList()));
  }
}
