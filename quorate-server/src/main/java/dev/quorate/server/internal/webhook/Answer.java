package dev.quorate.server.internal.webhook;

import java.net.http.HttpResponse;
import java.util.Set;

/**
 * How a try ended.
 *
 * @param reason in our own words, since a receiver's may quote its URL
 * @param retryAfterMs how long the receiver asked to be left alone
 */
record Answer(Kind kind, String reason, long retryAfterMs) {
  private static final Set<Integer> BUSY_OR_DOWN = Set.of(408, 429, 502, 503, 504);

  enum Kind {
    DELIVERED,
    /** It may be this event's fault, so the later ones go ahead. */
    REFUSED,
    /** The receiver is down or busy, so all wait and keep their order. */
    AWAY
  }

  static Answer none(String reason) {
    return new Answer(Kind.AWAY, reason, 0);
  }

  static Answer of(HttpResponse<?> response) {
    int status = response.statusCode();
    String reason =
        "it answered HTTP " + status + (status / 100 == 3 ? ", and no redirect is followed" : "");
    if (!BUSY_OR_DOWN.contains(status)) {
      return new Answer(status / 100 == 2 ? Kind.DELIVERED : Kind.REFUSED, reason, 0);
    }
    String seconds = response.headers().firstValue("Retry-After").orElse("");
    return new Answer(
        Kind.AWAY, reason, seconds.matches("[0-9]{1,9}") ? Long.parseLong(seconds) * 1000 : 0);
  }
}
