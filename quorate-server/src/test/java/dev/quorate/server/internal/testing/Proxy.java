package dev.quorate.server.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.quorate.client.Endpoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Stands between a client and a real server, to lose, delay or falsify what passes. */
public final class Proxy implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Endpoint target;
  private final Api upstream;
  private volatile Fault fault = (path, forward) -> forward.get();

  /** Returns the answer to give, or null to drop the connection. */
  @FunctionalInterface
  public interface Fault {
    Api.Answer apply(String path, Supplier<Api.Answer> forward) throws InterruptedException;
  }

  public Proxy(Endpoint target) {
    this.target = target;
    this.upstream = new Api(target);
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public Proxy inject(Fault next) {
    fault = next;
    return this;
  }

  public Endpoint endpoint() {
    return Endpoint.of("http://127.0.0.1:" + server.getAddress().getPort())
        .withTimeout(target.timeout());
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().toString();
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      String token = exchange.getRequestHeaders().getFirst("Authorization");
      String[] headers = token == null ? new String[0] : new String[] {"Authorization", token};
      Api.Answer answer =
          fault.apply(path, () -> upstream.send(exchange.getRequestMethod(), path, body, headers));
      if (answer != null) {
        byte[] bytes = answer.text().getBytes(UTF_8);
        exchange.sendResponseHeaders(answer.status(), bytes.length);
        exchange.getResponseBody().write(bytes);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }
}
