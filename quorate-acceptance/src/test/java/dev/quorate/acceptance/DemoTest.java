package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.cli.internal.demo.SampleTeam;
import dev.quorate.client.Endpoint;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountPins;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.client.threshold.internal.SoftwarePasskey;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.io.internal.Backoff;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Guest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The other stories are run from the release archive, in quorate-dist. */
@Tag("slow")
class DemoTest extends ProgramTest {
  @Test
  void theOracleDemoTellsItsStoryAndPrintsSignaturesThatVerify() throws IOException {
    Program.Result result = quorate.run("demo oracle --json");

    Value json = Value.of(result.json());
    OracleMessage message =
        new OracleMessage(
            SignJson.marketId(json.get("market_id")),
            json.get("epoch_id").u64(),
            json.get("bundle_hash").bytes32(),
            SignJson.setId(json.get("signer_set_id")),
            json.get("sequence").u64());
    assertThat(SignJson.readApprovals(json.get("signatures")))
        .hasSize(2)
        .allMatch(each -> each.key().hasSigned(message, each.signature()));
    assertThat(result.err())
        .containsSubsequence(
            "ACCEPTED",
            "REFUSED (sequence_conflict)",
            "REFUSED (sequence_replayed)",
            "REFUSED (invalid_signature)",
            "Kill agent-a",
            "ACCEPTED",
            "REFUSED (signer_set_deprecated)",
            "keys of set 2",
            "ACCEPTED",
            "intact")
        .doesNotContain("WARN");
    try (Stream<Path> left = Files.list(temp)) {
      assertThat(left).noneMatch(path -> path.getFileName().toString().startsWith("quorate-demo"));
    }
  }

  @Test
  void theServedDemosVisitorJoinsAGuardedConsoleAndLandsTheWaitingPayment() throws IOException {
    Program.need("npm");
    String link = quorate.start("demo --serve").inputReader(UTF_8).readLine();

    assertThat(link)
        .as(Files.readString(temp.resolve("stderr.log")))
        .matches("http://localhost:\\d+/#/join/.+");
    Api stranger = new Api(Endpoint.of(link.replaceFirst("/#.*", "")));
    String offer = "{\"invitation\":\"" + link.replaceFirst(".*/", "") + "\"}";
    assertThat(stranger.post("/v1/people/offer", offer).ok().json().get("name").asText())
        .isEqualTo("visitor");
    assertThat(
            stranger
                .get("/")
                .ok()
                .raw()
                .headers()
                .firstValue("Content-Security-Policy")
                .orElseThrow())
        .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'");
    stranger.get("/v1/accounts").refused(ErrorCode.UNAUTHORIZED);

    Visitor visitor = new Visitor(link);
    AccountTransaction waiting = visitor.awaitPayment();
    assertThat(waiting.payload().inWordsFor(visitor.client.state("treasury")))
        .anyMatch(line -> line.matches("Pay 1250 TEST .*Design studio.*"));
    visitor.send(new Operation.ApproveAndExecute(waiting.index(), waiting.payload()));
    for (U64 index : List.of(U64.of(1), U64.of(2), waiting.index())) {
      eventually(
          () ->
              visitor
                  .client
                  .executionReport("treasury", 0, index)
                  .filter(report -> report.state() == ExecutionReport.State.LANDED));
    }
  }

  @Test
  void withoutNodeJsTheServedDemoSaysWhatItLeftOut() throws IOException {
    Path tools = Files.createDirectory(temp.resolve("tools"));
    for (String tool : List.of("bash", "dirname", "find", "readlink", "cat")) {
      Files.createSymbolicLink(tools.resolve(tool), onThePath(tool));
    }
    Map<String, String> environment =
        Map.of(
            "PATH",
            tools.toString(),
            "JAVA_HOME",
            System.getProperty("java.home"),
            "QUORATE_CACHE",
            "");

    try (Program bare = new Program(temp, environment)) {
      String link = bare.start("demo --serve").inputReader(UTF_8).readLine();

      assertThat(temp.resolve("stderr.log"))
          .content()
          .containsSubsequence(
              "Left out: the local chain needs Node.js", "no funds", "single-use link");
      assertThat(new Visitor(link).awaitPayment().index()).isEqualTo(U64.of(2));
    }
  }

  private static Path onThePath(String tool) {
    return Stream.of(System.getenv("PATH").split(":", -1))
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow();
  }

  private static <T> T eventually(Supplier<Optional<T>> look) {
    return Backoff.retry(
        Duration.ofMinutes(3),
        refusal -> refusal.code() == ErrorCode.NOT_FOUND,
        refusal -> {},
        () -> look.get().orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "it never came")));
  }

  /** Somebody who has joined by the demo's link, with a passkey. */
  private static final class Visitor {
    private static final String RP_ID = "localhost";

    private final SoftwarePasskey passkey;
    private final AccountClient client;

    Visitor(String link) {
      String origin = link.replaceFirst("/#.*", "");
      String invitation = link.replaceFirst(".*/", "");
      passkey = new SoftwarePasskey(origin);
      String token =
          new Api(Endpoint.of(origin))
              .post("/v1/people/join", Json.compact(new Guest(passkey).join(invitation, RP_ID)))
              .ok()
              .field("token");
      client =
          new AccountClient(
              Endpoint.of(origin).withToken(SecretBytes.consume(token.getBytes(UTF_8))),
              AccountPins.inMemory());
    }

    AccountTransaction awaitPayment() {
      return eventually(
          () ->
              Optional.of(client.account("treasury").settings().transactionIndex())
                  .filter(index -> index.isAbove(U64.ZERO))
                  .map(index -> client.transaction("treasury", 0, index))
                  .filter(tx -> tx.status() == AccountTransaction.Status.ACTIVE));
    }

    void send(Operation operation) {
      client.signAndSend(
          AccountRequest.of("treasury", 0, operation), List.of(SampleTeam.proverOf(passkey)));
    }
  }
}
