package dev.quorate.server.internal.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.quorate.client.Endpoint;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.testing.Api;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;

/** A provider in front of a node. It wants its keys, counts calls, and can falsify any of them. */
final class RpcProvider implements AutoCloseable {
  static final String URL_KEY = "url-key-1234";
  static final String HEADER_KEY = "header-key-5678";

  private final List<String> calls = new CopyOnWriteArrayList<>();
  private final Map<String, Fault> faults = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private final Api node;

  /** Gives the whole reply to a call, and may pass the call on. */
  @FunctionalInterface
  interface Fault {
    JsonNode reply(ObjectNode call, UnaryOperator<JsonNode> node);
  }

  RpcProvider(String nodeUrl) throws IOException {
    node = new Api(Endpoint.of(nodeUrl));
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/?api-key=" + URL_KEY;
  }

  void on(String method, Fault fault) {
    faults.put(method, fault);
  }

  /** Single quotes stand for double ones. */
  void on(String method, String reply) {
    on(method, (call, unused) -> Json.parse(reply.replace('\'', '"')));
  }

  void dropSends() {
    on("sendTransaction", "{'result':'taken'}");
  }

  /** Finds no signature, and says that it is this many slots behind. */
  void findNothing(int lag) {
    on(
        "getSignatureStatuses",
        (call, upstream) -> {
          JsonNode reply = upstream.apply(call);
          ObjectNode context = (ObjectNode) reply.at("/result/context");
          context.put("slot", context.get("slot").asLong() - lag);
          ArrayNode statuses = ((ObjectNode) reply.get("result")).putArray("value");
          call.at("/params/0").forEach(signature -> statuses.addNull());
          return reply;
        });
  }

  void behave(String method) {
    faults.remove(method);
  }

  /** Lets a transaction that will fail get into a block. */
  void skipPreflight() {
    on(
        "sendTransaction",
        (call, upstream) -> {
          ((ObjectNode) call.at("/params/1")).put("skipPreflight", true);
          return upstream.apply(call);
        });
  }

  void behave() {
    faults.clear();
  }

  List<String> calls() {
    return List.copyOf(calls);
  }

  long callsTo(String method) {
    return calls.stream().filter(method::equals).count();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      ObjectNode call = (ObjectNode) Json.parse(exchange.getRequestBody().readAllBytes());
      if (!("api-key=" + URL_KEY).equals(exchange.getRequestURI().getQuery())
          || !HEADER_KEY.equals(exchange.getRequestHeaders().getFirst("x-token"))) {
        exchange.sendResponseHeaders(401, -1);
        return;
      }
      String method = call.get("method").asText();
      calls.add(method);
      byte[] reply =
          Json.compact(
                  faults
                      .getOrDefault(method, (same, upstream) -> upstream.apply(same))
                      .reply(call, this::forward))
              .getBytes(UTF_8);
      exchange.sendResponseHeaders(200, reply.length);
      exchange.getResponseBody().write(reply);
    }
  }

  private JsonNode forward(JsonNode call) {
    return node.send("POST", "/", Json.compact(call), "Content-Type", "application/json").json();
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
