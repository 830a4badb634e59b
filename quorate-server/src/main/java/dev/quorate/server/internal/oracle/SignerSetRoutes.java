package dev.quorate.server.internal.oracle;

import static dev.quorate.server.internal.oracle.OracleRoutes.AUTHORITY;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.client.oracle.internal.SignerSetJson;
import dev.quorate.core.U64;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.oracle.internal.SequenceScope;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.http.Request;
import dev.quorate.server.internal.http.Route;
import java.util.List;
import java.util.function.Function;

/** Signer sets over HTTP. A set can serve any market, so changing one needs permission for all. */
record SignerSetRoutes(RegistryService registry, OracleReader reader) {
  private static final String SETS = "/v1/signer-sets";
  private static final String SET = SETS + "/{signer_set_id}";

  List<Route> routes() {
    return List.of(
        Route.get(SETS, "set.list", Route.ANY_ROLE, request -> list()),
        Route.post(SETS, "set.create", AUTHORITY, changing(this::create)),
        Route.get(SET, "set.get", Route.ANY_ROLE, this::get),
        Route.post(SET + "/amendment", "set.amend", AUTHORITY, changing(this::amend)),
        Route.delete(
            SET + "/amendment", "set.cancel_amendment", AUTHORITY, changing(this::cancelAmendment)),
        Route.post(SET + "/deprecate", "set.deprecate", AUTHORITY, changing(this::deprecate)),
        Route.post(
            SET + "/emergency-rotation",
            "set.emergency_rotate",
            AUTHORITY,
            changing(this::rotateInEmergency)),
        Route.get(SET + "/sequences", "set.sequences", Route.ANY_ROLE, this::sequences),
        Route.post(SET + "/floor", "set.raise_floor", AUTHORITY, this::raiseFloor));
  }

  private static Function<Request, JsonNode> changing(Function<Request, SignerSet> change) {
    return request -> {
      request.caller().requireAllScopes();
      return SignerSetJson.write(change.apply(request));
    };
  }

  private JsonNode list() {
    return Json.object()
        .set(
            "signer_sets", Json.array(reader.read(OracleTables::signerSets), SignerSetJson::write));
  }

  private JsonNode get(Request request) {
    return SignerSetJson.write(reader.<SignerSet>read(tables -> tables.signerSet(id(request))));
  }

  private SignerSet create(Request request) {
    return registry.createSet(request.attempt(), SignerSetJson.readDefinition(request.body()));
  }

  private SignerSet amend(Request request) {
    Value body = request.body().allowing("add_pubkeys", "min_signatures", "delay_ms");
    return registry.amendSet(
        request.attempt(),
        id(request),
        body.optional("add_pubkeys", SignerSetJson::readKeys).orElse(List.of()),
        body.get("min_signatures").integer(),
        OracleRoutes.optionalDuration(body, "delay_ms"));
  }

  private SignerSet cancelAmendment(Request request) {
    request.body().allowing();
    return registry.cancelAmendment(request.attempt(), id(request));
  }

  private SignerSet deprecate(Request request) {
    request.body().allowing();
    return registry.deprecateSet(request.attempt(), id(request));
  }

  private SignerSet rotateInEmergency(Request request) {
    SignerSetId replacement =
        SignJson.setId(request.body().allowing("replacement_id").get("replacement_id"));
    return registry.rotateInEmergency(request.attempt(), id(request), replacement);
  }

  private JsonNode sequences(Request request) {
    Value query = request.query().allowing("market_id", "epoch_id");
    return reader.read(tables -> describe(tables, scope(tables.signerSet(id(request)), query)));
  }

  private JsonNode raiseFloor(Request request) {
    request.caller().requireAllScopes();
    Value body = request.body().allowing("floor", "market_id", "epoch_id");
    SequenceScope scope =
        registry.raiseFloor(
            request.attempt(), id(request), set -> scope(set, body), body.get("floor").u64());
    return reader.read(tables -> describe(tables, scope));
  }

  private static SequenceScope scope(SignerSet set, Value where) {
    if (!where.get("market_id").isPresent() && !where.get("epoch_id").isPresent()) {
      return SequenceScope.wholeSet(set.id());
    }
    U64 epoch =
        set.sequencePolicy() == SequencePolicy.PER_EPOCH ? where.get("epoch_id").u64() : U64.ZERO;
    return SequenceScope.of(set, SignJson.marketId(where.get("market_id")), epoch);
  }

  private static JsonNode describe(OracleTables tables, SequenceScope scope) {
    ObjectNode json =
        Json.object().put("signer_set_id", scope.signerSet().value()).put("scope", scope.name());
    json.set(
        "allocated", SignJson.write(tables.sequences().marks(SequenceTables.Side.AGENT, scope)));
    return json.set("accepted", SignJson.write(tables.marks(scope)));
  }

  private static SignerSetId id(Request request) {
    return SignJson.setId(request.path("signer_set_id"));
  }
}
