package dev.quorate.server.internal.webhook;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.BoundedHttp;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Tls;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The far end of one webhook. */
public final class Receiver {
  static final Duration TIMEOUT = Duration.ofSeconds(15);

  private final WebhookSettings settings;
  private final WebhookUrl url;
  private final @Nullable SigningSecrets secrets;
  private final BoundedHttp http;

  private Receiver(WebhookSettings settings) {
    Path secretFile = settings.secretFile();
    Path caFile = settings.caFile();
    this.settings = settings;
    this.url = settings.url().get();
    this.secrets = secretFile == null ? null : SigningSecrets.read(secretFile);
    this.http = new BoundedHttp(TIMEOUT, caFile == null ? null : Tls.context(null, caFile));
  }

  /** Reads the webhook's files, and contacts nobody. */
  public static Receiver of(WebhookSettings settings) {
    try {
      return new Receiver(settings);
    } catch (Refusal refusal) {
      throw refusal.in("webhook " + settings.name());
    }
  }

  public String name() {
    return settings.name();
  }

  /** Sends one event past the outbox and the filters. Refuses unless the receiver takes it. */
  public void test(Clock clock) {
    Notice notice =
        Notice.of(
            NoticeType.TEST,
            "This is a test of Quorate's webhook " + name() + ".",
            Json.object().put("webhook", name()));
    Answer answer = send(Delivery.of(notice, clock.millis()), null, clock.millis()).join();
    if (answer.kind() != Answer.Kind.DELIVERED) {
      throw new Refusal(
          ErrorCode.UNREACHABLE, "webhook " + name() + " did not take it: " + answer.reason());
    }
  }

  /** Ends within {@link #TIMEOUT}, and always with an answer. */
  CompletableFuture<Answer> send(Delivery delivery, @Nullable String consoleOrigin, long nowMs) {
    String body = settings.format().bodyOf(delivery, consoleOrigin);
    long seconds = nowMs / 1000;
    HttpRequest.Builder request =
        url.request()
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", "application/json")
            .header("User-Agent", "Quorate")
            .header("webhook-id", delivery.id())
            .header("webhook-timestamp", Long.toString(seconds));
    if (secrets != null) {
      request.header("webhook-signature", secrets.sign(delivery.id(), seconds, body));
    }
    return http.sendQuotingNothing(request.build(), Answer::of, Answer::none);
  }
}
