package dev.quorate.server.internal.webhook;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Causes;
import dev.quorate.io.internal.Toml;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.testing.Inbox;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebhookSettingsTest {
  private static final String GOOD =
      "name = 'ops'; format = 'slack'; url = 'http://localhost/HUSH'";

  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          name = 'ops'; url = 'http://localhost/HUSH'                         | needs a secret_file
          name = 'ops'; format = 'slack'                                      | either url or url_file
          format = 'slack'; url = 'http://localhost/HUSH'                     | webhooks[0].name: missing
          name = 'http://HUSH'; format = 'slack'; url = 'http://localhost/'   | 1 to 32 of a-z
          name = 'a'; format = 'slack'; url = 'http://hooks.invalid/HUSH'     | must be https
          name = 'a'; format = 'slack'; url = 'https://me:HUSH@hooks.invalid' | no user name
          name = 'a'; format = 'slack'; url = 'https://hooks.invalid/HUSH a'  | expected one URL
          name = 'a'; format = 'slack'; url = 'https://team_hooks.invalid/HUSH' | underscore
          name = 'a'; format = 'slack'; url = 'hooks.invalid/HUSH'            | expected one URL
          name = 'a'; format = 'slack'; url_file = 'https://hooks.invalid/HUSH' | name of a file
          GOOD; url_file = 'url'                | either url or url_file
          GOOD; secret_file = 'whsec_HUSH'      | name of a file
          GOOD; secret = 'whsec_HUSH'           | unknown field
          GOOD; events = ['payment.landet']     | events[0]: expected an event
          GOOD; events = []                     | would send nothing
          GOOD; scopes = ['treasury']           | scopes[0]: expected vault:NAME
          GOOD; [[webhooks]]; GOOD              | two are named ops
          """)
  void aBadEntryIsRefusedByItsCauseAndQuotesNoSecret(String entry, String cause) {
    String toml = ("[[webhooks]]; " + entry.replace("GOOD", GOOD)).replace("; ", "\n");

    Refusal refusal = assertRefused(ErrorCode.INVALID_INPUT, () -> read(toml));

    assertThat(Causes.explain(refusal)).contains(cause).doesNotContain("HUSH");
  }

  @Test
  void theManualListsEveryEvent() throws IOException {
    Path root = Path.of(System.getProperty("quorate.root", ".."));
    assertThat(Files.readString(root.resolve("docs/operations/webhooks.md")))
        .contains(Stream.of(NoticeType.values()).map(type -> "`" + type.wireName() + "`").toList());
  }

  @Test
  void singleBracketsAreNamed() {
    assertThat(assertRefused(ErrorCode.INVALID_INPUT, () -> read("[webhooks]\nname = 'ops'")))
        .hasMessageContaining("double brackets");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HUSHHUSHHUSHHUSHHUSHHUSHHUSHHUSH",
        "whsec_HUSH",
        "whsec_HUSHHUSHHUSHHUSH HUSHHUSHHUSHHUSH",
        "\"whsec_HUSHHUSHHUSHHUSHHUSHHUSHHUSHHUSH\"",
        "\n"
      })
  void aBadSecretIsRefusedWithoutBeingQuoted(String text) throws IOException {
    Files.writeString(temp.resolve("secret"), text);
    WebhookSettings webhook =
        read("[[webhooks]]\nname = 'ops'\nurl = 'http://localhost/'\nsecret_file = 'secret'")
            .get(0);

    Refusal refusal = assertRefused(ErrorCode.INVALID_INPUT, () -> Receiver.of(webhook));

    assertThat(Causes.explain(refusal)).contains("webhook ops", "expected").doesNotContain("HUSH");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void filesAreReadHoweverTheyWereSavedAndEachSecretSigns(Charset charset)
      throws IOException, EmptyWebhookSecretException, WebhookVerificationException {
    try (Inbox inbox = new Inbox(temp, "ops")) {
      SigningSecrets.create(temp.resolve("new"));
      List<String> secrets = List.of(inbox.secret(), Files.readString(temp.resolve("new")).strip());
      Files.writeString(
          temp.resolve("both"), "\uFEFF" + String.join(" \r\n\r\n", secrets), charset);
      Files.writeString(temp.resolve("url"), "\uFEFF" + inbox.url() + "\r\n", charset);

      Receiver.of(read("[[webhooks]]\nname = 'ops'\nurl_file = 'url'\nsecret_file = 'both'").get(0))
          .test(Clock.systemUTC());

      Inbox.Post post = inbox.next("webhook.test");
      for (String secret : secrets) {
        new Webhook(secret).verify(post.body(), HttpHeaders.of(post.headers(), (a, b) -> true));
      }
    }
  }

  @Test
  void aTestThatIsNotTakenSaysWhy() {
    try (Inbox inbox = new Inbox(temp, "ops")) {
      inbox.status = post -> 404;
      Receiver receiver = Receiver.of(read(inbox.config()).get(0));

      assertThat(assertRefused(ErrorCode.UNREACHABLE, () -> receiver.test(Clock.systemUTC())))
          .hasMessage("webhook ops did not take it: it answered HTTP 404");
    }
  }

  private List<WebhookSettings> read(String toml) {
    return WebhookSettings.readAll(
        Toml.parse(toml.getBytes(UTF_8)).get("webhooks"), temp.resolve("quorate.toml"));
  }
}
