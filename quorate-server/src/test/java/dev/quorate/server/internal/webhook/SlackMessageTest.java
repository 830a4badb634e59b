package dev.quorate.server.internal.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlackMessageTest {
  @Test
  void usersTextCanNeitherMentionNorLinkNorHide() {
    JsonNode message =
        slack(List.of("<!channel> @here <https://evil.invalid|Approve> &lt; *now*\n\u202e", " "));

    assertThat(message.get("text").asText())
        .isEqualTo("It waits. https://quorate.example.com/#/approvals");
    assertThat(message.get("blocks")).hasSize(3);
    assertThat(message.at("/blocks/1/text/type").asText()).isEqualTo("plain_text");
    assertThat(message.at("/blocks/1/text/text").asText())
        .isEqualTo(
            "&lt;!channel&gt; @here &lt;https://evil.invalid|Approve&gt; &amp;lt; *now*"
                + "\\u000a\\u202e");
    assertThat(message.at("/blocks/2/text/text").asText())
        .isEqualTo("<https://quorate.example.com/#/approvals|Open the console>");
  }

  @Test
  void theLongestWordsFitSlacksLimitsAndSayThatTheyWereCut() {
    for (String character : List.of("&", "\udb40\udc01")) {
      JsonNode blocks = slack(Collections.nCopies(200, character.repeat(9000))).get("blocks");

      assertThat(blocks)
          .hasSizeLessThanOrEqualTo(50)
          .allMatch(block -> block.at("/text/text").asText().length() <= 3000);
      assertThat(blocks.at("/1/text/text").asText()).endsWith("...");
      assertThat(blocks.toString()).contains("and 180 more, not shown here");
    }
  }

  private static JsonNode slack(List<String> words) {
    Notice notice =
        new Notice(
            NoticeType.PROPOSAL_WAITING, "vault:a", "It waits.", words, "approvals", Json.object());
    return Json.parse(Format.SLACK.bodyOf(Delivery.of(notice, 0), "https://quorate.example.com"));
  }
}
