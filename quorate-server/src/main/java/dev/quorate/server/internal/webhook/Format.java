package dev.quorate.server.internal.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The form in which a receiver gets its events. */
public enum Format {
  STANDARD,
  SLACK;

  /** Without a console, there is no link. */
  String bodyOf(Delivery delivery, @Nullable String consoleOrigin) {
    JsonNode notice = Json.parse(delivery.notice());
    JsonNode page = notice.path("page");
    String link =
        consoleOrigin == null || !page.isTextual() ? null : consoleOrigin + "/#/" + page.asText();
    ObjectNode data = (ObjectNode) notice.get("data");
    return Json.compact(
        switch (this) {
          case STANDARD ->
              Json.object()
                  .put("type", notice.get("type").asText())
                  .put("timestamp", Instant.ofEpochMilli(delivery.createdAtMs()).toString())
                  .set("data", data.put("url", link));
          case SLACK -> SlackMessage.of(data.get("summary").asText(), data.get("words"), link);
        });
  }
}
