package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.quorate.io.internal.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.function.Consumer;

/**
 * A dishonest server: it passes calls on to a development server, and alters those of one route.
 */
final class Middleman implements AutoCloseable {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String origin;
  private final HttpServer listener;
  private volatile Alteration alteration = new Alteration("/", true, body -> {});

  private volatile boolean repeatsOperations;

  private record Alteration(String route, boolean ofRequest, Consumer<ObjectNode> change) {}

  Middleman(String origin) throws IOException {
    this.origin = origin;
    listener = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    listener.createContext("/", this::passOn);
    listener.start();
  }

  /** The options that make a command call it. */
  String options() {
    return " --token-file dev/admin.token --url http://127.0.0.1:"
        + listener.getAddress().getPort();
  }

  void onRequest(String route, Consumer<ObjectNode> change) {
    alteration = new Alteration(route, true, change);
  }

  void onReply(String route, Consumer<ObjectNode> change) {
    alteration = new Alteration(route, false, change);
  }

  /** As a proxy does that tries again: only the second reply is passed on. */
  void sendOperationsTwice() {
    repeatsOperations = true;
  }

  @Override
  public void close() {
    listener.stop(0);
  }

  private void passOn(HttpExchange exchange) throws IOException {
    byte[] sent = altered(exchange, true, exchange.getRequestBody().readAllBytes());
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(origin + exchange.getRequestURI()))
            .header("Authorization", exchange.getRequestHeaders().getFirst("Authorization"))
            .header("Content-Type", "application/json")
            .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(sent))
            .build();
    if (repeatsOperations && request.uri().getPath().endsWith("/operations")) {
      http.sendAsync(request, HttpResponse.BodyHandlers.discarding()).join();
    }
    HttpResponse<byte[]> reply =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray()).join();
    byte[] body = altered(exchange, false, reply.body());
    exchange.sendResponseHeaders(reply.statusCode(), body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  private byte[] altered(HttpExchange exchange, boolean isRequest, byte[] body) {
    Alteration now = alteration;
    if (now.ofRequest() != isRequest || !exchange.getRequestURI().getPath().endsWith(now.route())) {
      return body;
    }
    ObjectNode json = (ObjectNode) Json.parse(body);
    now.change().accept(json);
    return Json.compact(json).getBytes(UTF_8);
  }
}
