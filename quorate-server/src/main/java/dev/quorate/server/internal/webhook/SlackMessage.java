package dev.quorate.server.internal.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import org.jspecify.annotations.Nullable;

/**
 * A message for Slack's incoming webhooks. Users' text goes only into plain-text blocks, and never
 * into {@code text}, which other chats that take this form read as Markdown with mentions.
 */
final class SlackMessage {
  private SlackMessage() {}

  static ObjectNode of(String summary, JsonNode words, @Nullable String link) {
    ObjectNode message =
        Json.object()
            .put("text", escaped(link == null ? summary : summary + " " + link))
            .put("mrkdwn", false)
            .put("unfurl_links", false)
            .put("unfurl_media", false);
    ArrayNode blocks = message.putArray("blocks");
    addPlain(blocks, summary);
    // A block for each line keeps within Slack's 3,000 characters to a block and 50 blocks.
    words.forEach(line -> addPlain(blocks, line.asText()));
    if (link != null) {
      addSection(blocks, "mrkdwn", "<" + escaped(link) + "|Open the console>");
    }
    return message;
  }

  private static void addPlain(ArrayNode blocks, String text) {
    // Slack refuses a whole message for one empty block.
    if (!text.isBlank()) {
      addSection(blocks, "plain_text", escaped(text)).put("emoji", false);
    }
  }

  private static ObjectNode addSection(ArrayNode blocks, String type, String text) {
    ObjectNode section = blocks.addObject().put("type", "section");
    return section.putObject("text").put("type", type).put("text", text);
  }

  /** The three characters with which Slack marks mentions and links. */
  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
