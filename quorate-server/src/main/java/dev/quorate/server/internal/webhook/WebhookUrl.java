package dev.quorate.server.internal.webhook;

import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Hosts;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;

/** Where a receiver is. Whoever knows a chat's URL can post there, so no part of it ever prints. */
public final class WebhookUrl {
  private final URI url;

  private WebhookUrl(URI url) {
    this.url = url;
  }

  public static WebhookUrl of(String text) {
    URI url;
    try {
      url = new URI(text.strip());
    } catch (URISyntaxException quotesTheUrl) {
      throw malformed();
    }
    Hosts.requireUsableName(url);
    if (url.getHost() == null || url.getPort() > 0xFFFF || !text.strip().matches("[!-~&&[^#]]+")) {
      throw malformed();
    }
    if (url.getRawUserInfo() != null) {
      throw Refusal.invalid("a webhook's URL takes no user name or password; check the signature");
    }
    boolean local = "http".equalsIgnoreCase(url.getScheme()) && Hosts.isLoopback(url.getHost());
    if (!local && !"https".equalsIgnoreCase(url.getScheme())) {
      throw Refusal.invalid("a webhook's URL must be https, unless the receiver is on loopback");
    }
    return new WebhookUrl(url);
  }

  HttpRequest.Builder request() {
    return HttpRequest.newBuilder(url);
  }

  @Override
  public String toString() {
    return "WebhookUrl[redacted]";
  }

  private static Refusal malformed() {
    return Refusal.invalid(
        "expected one URL such as https://hooks.example.com/quorate, in ASCII, with no quotes,"
            + " spaces or #, and no _ in its host name");
  }
}
