package dev.quorate.server.internal.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.internal.Json;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.audit.AuditSearch;
import dev.quorate.server.internal.audit.AuditVerifier;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.store.Store;
import java.util.List;
import java.util.Set;

/** The audit log over HTTP. It is read-only here. */
public record AuditRoutes(Store store) {
  public List<Route> routes() {
    Set<Role> auditor = Set.of(Role.AUDITOR);
    return List.of(
        Route.get("/v1/audit", "audit.search", auditor, this::search),
        Route.get("/v1/audit/verification", "audit.verify", auditor, this::verify));
  }

  public static ObjectNode toJson(AuditLog.Head head) {
    return Json.object()
        .put("ok", true)
        .put("rows", Long.toString(head.position()))
        .put("head_hash", head.hash());
  }

  private JsonNode search(Request request) {
    request
        .query()
        .optional(AuditField.MARKET_ID.column(), AuditField.MARKET_ID::canonical)
        .ifPresentOrElse(request.caller()::requireMarket, request.caller()::requireAllMarkets);
    return store.read(new AuditSearch(request.query())::run);
  }

  private JsonNode verify(Request request) {
    return toJson(store.read(AuditVerifier::verify));
  }
}
