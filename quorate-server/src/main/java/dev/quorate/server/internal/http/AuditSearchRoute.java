package dev.quorate.server.internal.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.server.internal.audit.AuditSearch;
import dev.quorate.server.internal.auth.Role;
import dev.quorate.server.internal.store.Store;
import java.util.Set;

/** The audit log over HTTP. It is read-only here. */
public record AuditSearchRoute(Store store) {
  public Route route() {
    return Route.get("/v1/audit", "audit.search", Set.of(Role.AUDITOR), this::search);
  }

  private JsonNode search(Request request) {
    AuditSearch.scopeOf(request.query())
        .ifPresentOrElse(request.caller()::requireScope, request.caller()::requireAllScopes);
    return store.read(new AuditSearch(request.query())::run);
  }
}
