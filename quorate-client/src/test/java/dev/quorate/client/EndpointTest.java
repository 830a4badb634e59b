package dev.quorate.client;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.SecretBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing here opens a connection. */
class EndpointTest {
  private static final String URL_LINE = "url = \"https://quorate.example:8740\"\n";

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://quorate.example",
        "https://quorate.example:1/base",
        "http://127.0.0.1:8740",
        "http://localhost",
        "http://[::1]:8740"
      })
  void takesHttpsAnywhereAndHttpOnLoopback(String url) {
    assertThat(Endpoint.of(" " + url + "/\n").url()).hasToString(url);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://quorate.example",
        "http://127.0.0.1.example",
        "http://localhost.example",
        "http://192.0.2.1",
        "ftp://localhost",
        "localhost:8740",
        "",
        "https://",
        "https://quorate.example:65536",
        "https://quorate.example#top",
        "https://user:hunter2@quorate.example",
        "https://quorate.example?token=hunter2",
        "https://hunter2 .example"
      })
  void refusesOtherUrlsWithoutQuotingThem(String url) {
    assertThat(assertRefused(INVALID_INPUT, () -> Endpoint.of(url)))
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "two words", "token\r\nX-Header: 1", "tökén"})
  void refusesATokenThatIsNotOneHeaderWord(String token) {
    assertRefused(
        INVALID_INPUT,
        () ->
            Endpoint.of("http://localhost").withToken(SecretBytes.consume(token.getBytes(UTF_8))));
  }

  @ParameterizedTest
  @EnumSource
  void readsAProfileAndTheTokenBesideItHoweverTheyWereSaved(SavedAs style) throws IOException {
    style.write(folder.resolve("admin.token"), "hunter2\n");
    Endpoint endpoint =
        Endpoint.fromProfile(
            style.write(
                folder.resolve("admin.toml"),
                URL_LINE + "token_file = \"admin.token\"\ntimeout_ms = 1500\n"));

    assertThat(endpoint.url()).hasToString("https://quorate.example:8740");
    assertThat(endpoint.timeout()).isEqualTo(Duration.ofMillis(1500));
    assertThat(endpoint.token().orElseThrow().<byte[]>expose(byte[]::clone))
        .asString(US_ASCII)
        .isEqualTo("hunter2");
    assertThat(endpoint.toString()).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tokenfile = "a"             | tokenfile
          token_file = "absent.token" | absent.token
          token_file = 7              | token_file
          certificate_file = "a.pem"  | key_file
          ca_file = "profile.toml"    | no PEM certificate
          timeout_ms = -1             | timeout_ms
          timeout_ms = 0              | time-out
          timeout_ms = 1e99999999999  | TOML
          url = "https://b.example"   | TOML
          """)
  void refusesABadProfileAndSaysWhere(String line, String hint) throws IOException {
    assertThat(assertBadProfile(line)).hasMessageContainingAll("profile.toml", hint);
  }

  @Test
  void refusesAProfileNestedBeyondReason() throws IOException {
    assertBadProfile("timeout_ms = " + "[".repeat(100_000));
  }

  private Refusal assertBadProfile(String line) throws IOException {
    Path profile = Files.writeString(folder.resolve("profile.toml"), URL_LINE + line);
    return assertRefused(INVALID_INPUT, () -> Endpoint.fromProfile(profile));
  }
}
