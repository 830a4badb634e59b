package dev.quorate.io.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Printable;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** JSON over HTTP to one server. Every failure is a {@link Refusal}; redirects are not followed. */
public final class Transport {
  /** The fact that marks an answer which came, but could not be read. */
  public static final String MALFORMED = "malformed";

  private static final int MAX_MESSAGE = 600;
  private static final int MAX_FACT_NAME = 64;
  // The refusal of a payout has one for each bad row.
  private static final int MAX_FACTS = 1024;

  private final URI url;
  private final @Nullable SecretBytes token;
  private final BoundedHttp http;

  public Transport(URI url, @Nullable SecretBytes token, BoundedHttp http) {
    this.url = url;
    this.token = token;
    this.http = http;
  }

  public URI url() {
    return url;
  }

  public <T> T get(String path, Function<Value, T> reader) {
    return await(send("GET", path, null, reader));
  }

  public <T> T post(String path, JsonNode body, Function<Value, T> reader) {
    return await(send("POST", path, body, reader));
  }

  public <T> T delete(String path, Function<Value, T> reader) {
    return await(send("DELETE", path, null, reader));
  }

  /** Ends within the time-out, however slowly the server answers. */
  public <T> CompletableFuture<T> send(
      String method, String path, @Nullable JsonNode body, Function<Value, T> reader) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path));
    if (body == null) {
      request.method(method, HttpRequest.BodyPublishers.noBody());
    } else {
      request.header("Content-Type", "application/json");
      request.method(method, HttpRequest.BodyPublishers.ofString(Json.compact(body)));
    }
    if (token != null) {
      request.header(
          "Authorization", token.<String>expose(bytes -> "Bearer " + new String(bytes, US_ASCII)));
    }
    return http.send(request.build(), reason -> unreachable(Printable.of(reason, MAX_MESSAGE)))
        .thenApply(response -> read(response, reader));
  }

  public static <T> T await(CompletableFuture<T> future) {
    try {
      return future.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** A query string with its leading "?", or nothing. */
  public static String query(Map<String, ?> parameters) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    parameters.forEach(
        (name, value) -> query.add(name + "=" + URLEncoder.encode(value.toString(), UTF_8)));
    return query.toString();
  }

  private <T> T read(HttpResponse<byte[]> response, Function<Value, T> reader) {
    Refusal refusal;
    try {
      Value reply = Value.parse(response.body());
      if (response.statusCode() == 200) {
        return reader.apply(reply);
      }
      refusal = toRefusal(reply, response.statusCode());
    } catch (Refusal malformed) {
      throw unreachable(
              "its reply (HTTP %d) is not Quorate's: %s"
                  .formatted(
                      response.statusCode(), Printable.of(malformed.getMessage(), MAX_MESSAGE)))
          .with(MALFORMED, true);
    }
    throw refusal;
  }

  private static Refusal toRefusal(Value reply, int status) {
    String name = reply.get("code").text();
    // A newer server may have more codes. The status still tells whether to try again.
    ErrorCode code =
        Arrays.stream(ErrorCode.values())
            .filter(known -> known.wireName().equals(name))
            .findFirst()
            .orElse(codeFor(status));
    Refusal refusal = new Refusal(code, Printable.of(reply.get("message").text(), MAX_MESSAGE));
    Value facts = reply.get("facts");
    for (String fact : facts.names().stream().limit(MAX_FACTS).toList()) {
      String value = Printable.of(facts.get(fact).text(), MAX_MESSAGE);
      refusal = refusal.with(Printable.of(fact, MAX_FACT_NAME), value);
    }
    return refusal;
  }

  private static ErrorCode codeFor(int status) {
    if (status == ErrorCode.RATE_LIMITED.httpStatus()) {
      return ErrorCode.RATE_LIMITED;
    }
    return status >= 500 ? ErrorCode.INTERNAL : ErrorCode.INVALID_STATE;
  }

  private Refusal unreachable(String reason) {
    return new Refusal(ErrorCode.UNREACHABLE, "no usable answer from " + url + ": " + reason);
  }
}
