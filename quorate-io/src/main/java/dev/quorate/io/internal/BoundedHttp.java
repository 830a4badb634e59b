package dev.quorate.io.internal;

import dev.quorate.core.Refusal;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** HTTP exchanges that end in time, have a reply of bounded size, and follow no redirect. */
public final class BoundedHttp {
  private final HttpClient http;
  private final Duration timeout;

  public BoundedHttp(Duration timeout, @Nullable SSLContext tls) {
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
    this.http = (tls == null ? builder : builder.sslContext(tls)).build();
    this.timeout = timeout;
  }

  /**
   * Ends within the time-out, however slowly the server answers.
   *
   * @param noAnswer makes the refusal from the reason, which may quote the other side
   */
  CompletableFuture<HttpResponse<byte[]>> send(
      HttpRequest request, Function<String, Refusal> noAnswer) {
    return exchange(request)
        .exceptionally(
            failure -> {
              throw noAnswer.apply(describe(failure, cause -> String.valueOf(cause.getMessage())));
            });
  }

  /** For a URL that is a secret: the reason has no word of the network's or the other side's. */
  public <T> CompletableFuture<T> sendQuotingNothing(
      HttpRequest request, Function<HttpResponse<?>, T> answer, Function<String, T> noAnswer) {
    return exchange(request)
        .handle(
            (response, failure) ->
                failure == null
                    ? answer.apply(response)
                    : noAnswer.apply(describe(failure, cause -> "the exchange broke off")));
  }

  private CompletableFuture<HttpResponse<byte[]>> exchange(HttpRequest request) {
    CompletableFuture<HttpResponse<byte[]>> exchange =
        http.sendAsync(request, info -> new CappedBody(InputFiles.MAX_BYTES));
    return exchange
        .copy()
        .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
        .whenComplete(
            (response, failure) -> {
              if (failure != null) {
                exchange.cancel(true);
              }
            });
  }

  private String describe(Throwable failure, Function<Throwable, String> detail) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof TimeoutException || cause instanceof HttpTimeoutException) {
      return "it did not answer within " + timeout.toMillis() + " ms";
    }
    if (cause instanceof ConnectException) {
      return "cannot connect; is the server running?";
    }
    return (cause instanceof SSLException ? "TLS failed; check the CA and certificate: " : "")
        + detail.apply(cause);
  }
}
