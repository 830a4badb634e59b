package dev.quorate.server.internal.testing;

import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.quorate.io.internal.InputFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Toml;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.webhook.Format;
import dev.quorate.server.internal.webhook.SigningSecrets;
import dev.quorate.server.internal.webhook.WebhookSettings;
import dev.quorate.server.internal.webhook.WebhookUrl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;

/** A webhook's receiver on loopback. The standard's own library judges each signature. */
public final class Inbox implements AutoCloseable {
  /** The part of the URL that stands for a chat's secret. */
  public static final String URL_KEY = "T0KEN-IN-THE-URL";

  /** In place of a status: leave the request unanswered. */
  public static final int SILENCE = 0;

  /** In place of a status: close the connection. */
  public static final int HANG_UP = -1;

  public final List<Post> posts = new CopyOnWriteArrayList<>();
  public final Path secretFile;
  public volatile ToIntFunction<Post> status = post -> 204;
  public volatile Map<String, String> replyHeaders = Map.of();
  private final String name;
  private final HttpServer server;
  private int taken;

  /** One try. */
  public record Post(Headers headers, String body) {
    public String id() {
      return headers.getFirst("webhook-id");
    }

    public String type() {
      return Json.parse(body).path("type").asText();
    }

    public JsonNode data() {
      return Json.parse(body).path("data");
    }

    public String summary() {
      return data().path("summary").asText();
    }

    public boolean isSignedWith(String secret) {
      long seconds = Long.parseLong(headers.getFirst("webhook-timestamp"));
      try {
        return List.of(headers.getFirst("webhook-signature").split(" ", -1))
            .contains(new Webhook(secret).sign(id(), seconds, body));
      } catch (EmptyWebhookSecretException | WebhookSigningException e) {
        throw new AssertionError(e);
      }
    }
  }

  public Inbox(Path folder, String name) {
    this.name = name;
    this.secretFile = folder.resolve(name + ".secret");
    SigningSecrets.create(secretFile);
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + URL_KEY;
  }

  public String secret() {
    return InputFiles.parse(secretFile, InputFiles::decode).strip();
  }

  /** Its entry for the end of a config file. */
  public String config(String... moreLines) {
    return "%n[[webhooks]]%nname = %s%nurl = %s%nsecret_file = %s%n%s%n"
        .formatted(
            Toml.quote(name),
            Toml.quote(url()),
            Toml.quote(secretFile),
            String.join("\n", moreLines));
  }

  /** For a config that is already read. */
  public Config addTo(Config config) {
    return config.withWebhooks(
        List.of(WebhookSettings.development(WebhookUrl.of(url()), secretFile, Format.STANDARD)));
  }

  /** Waits for the next try, which must be well signed. */
  public Post next() {
    eventually(name + " gets event " + (taken + 1), () -> posts.size() > taken);
    Post post = posts.get(taken++);
    assertThat(post.isSignedWith(secret())).as("signed").isTrue();
    return post;
  }

  public Post next(String type) {
    Post post = next();
    assertThat(post.type()).as(post.body()).isEqualTo(type);
    return post;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    Post post =
        new Post(
            exchange.getRequestHeaders(),
            new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    int answer = status.applyAsInt(post);
    posts.add(post);
    if (answer > 0) {
      replyHeaders.forEach(exchange.getResponseHeaders()::add);
      exchange.sendResponseHeaders(answer, -1);
    }
    if (answer != SILENCE) {
      exchange.close();
    }
  }
}
