package dev.quorate.server.internal.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.auth.Role;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;

/**
 * Health, readiness, metrics and the API's description.
 *
 * @param readiness refuses while the server cannot do its work
 */
public record OperationsRoutes(Metrics metrics, Runnable readiness) {
  private static final List<String> OPENAPI_PARTS =
      List.of(
          "common", "oracle", "mint", "threshold", "fleet", "account", "account-node", "people");

  public List<Route> routes() {
    return List.of(
        Route.open("/healthz", "health", () -> Json.object().put("ok", true)),
        Route.open("/readyz", "readiness", this::ready),
        Route.open("/openapi.json", "openapi", () -> OpenApi.DOCUMENT),
        new Route(
            HandlerType.GET,
            "/metrics",
            "metrics",
            Set.of(Role.MONITOR),
            true,
            request ->
                new Route.Reply("text/plain; version=0.0.4; charset=utf-8", metrics.scrape())));
  }

  private JsonNode ready() {
    readiness.run();
    return Json.object().put("ok", true);
  }

  /** Loaded on first use. */
  private static final class OpenApi {
    static final JsonNode DOCUMENT = merge();

    private static JsonNode merge() {
      ObjectNode document = Json.object();
      for (String part : OPENAPI_PARTS) {
        try (InputStream in =
            OpenApi.class.getResourceAsStream("/quorate/openapi/" + part + ".yaml")) {
          new YAMLMapper().readerForUpdating(document).readValue(in);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return document;
    }
  }
}
