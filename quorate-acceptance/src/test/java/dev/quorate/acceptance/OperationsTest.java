package dev.quorate.acceptance;

import static dev.quorate.server.internal.testing.Fixtures.BTC;
import static dev.quorate.server.internal.testing.Fixtures.eventually;
import static dev.quorate.server.internal.testing.Fixtures.hash;
import static dev.quorate.server.internal.testing.Fixtures.request;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.store.SqliteDatabase;
import dev.quorate.server.internal.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OperationsTest extends ProgramTest {
  private static Api.Answer sign(Api api, Object seed) {
    return api.post(
        "/v1/sign",
        Json.compact(SignJson.write(request(BTC, 1, seed))),
        "X-Request-Id",
        "job-" + seed);
  }

  @Test
  void aCopyOfTheStorePutBackStopsTheServerUntilRestore() throws IOException {
    Program.Server server = serveDev();
    sign(new Api(devAdmin()), "a").ok();
    quorate.run("backup --out old.db --data dev").ok();
    sign(new Api(devAdmin()), "b").ok();
    server.kill();
    new SqliteDatabase(temp.resolve("dev/quorate.db")).delete();
    Files.copy(temp.resolve("old.db"), temp.resolve("dev/quorate.db"));

    quorate.run("serve --dev --data dev --port 0").fails(1, "behind its witness");
    quorate.run("audit verify --data dev").fails(1, "older copy");
    assertThat(quorate.run("doctor --data dev").exit()).isEqualTo(1);
    assertThat(quorate.run("restore --data dev").ok().out()).contains("sequence/AGENT/1 = 2");
    serveDev();

    assertThat(sign(new Api(devAdmin()), "c").ok().field("sequence")).isEqualTo("3");
    assertThat(quorate.run("audit verify --data dev").ok().out()).contains("rows were lost");
    quorate
        .run("audit verify --data dev --checkpoint-key %s", hash("another"))
        .fails(1, "another key");
  }

  /** A limit on file size fails writes as a full disk does, and needs no privileges. */
  @Test
  void whenNoMoreCanBeWrittenCallersGet503AndItRecoversOnceThereIsRoom() throws IOException {
    Program.need("prlimit");
    Program.Server server = serveDev();
    Api api = new Api(devAdmin());
    String before = sign(api, "before").ok().field("sequence");
    String pid = Long.toString(server.process().pid());
    quorate
        .exec(
            List.of(
                "prlimit",
                "--pid",
                pid,
                "--fsize=" + Files.size(temp.resolve("dev/quorate.db-wal")) + ":"))
        .ok();

    for (int i = 0; i < 3; i++) {
      assertThat(sign(api, i).refused(ErrorCode.STORE_UNAVAILABLE).json().has("sig")).isFalse();
    }
    api.get("/readyz").refused(ErrorCode.STORE_UNAVAILABLE);
    quorate.exec(List.of("prlimit", "--pid", pid, "--fsize=unlimited:")).ok();

    eventually("it is ready again", () -> api.get("/readyz").status() == 200);
    assertThat(List.of(before, sign(api, "after").ok().field("sequence")))
        .containsExactly("1", "2");
    api.get("/v1/audit/verification").ok();
    String log = Files.readString(temp.resolve("stderr.log"));
    assertThat(log).doesNotContain(Files.readString(temp.resolve("dev/admin.token")).strip());
    assertThat(log.lines().filter(line -> line.startsWith("{")).map(Json::parse))
        .anyMatch(
            line ->
                line.path("request_id").asText().equals("job-0")
                    && line.path("code").asText().equals("store_unavailable"));
  }

  @Test
  void everyAlertFiresOnItsFaultAndUsesAMetricThatTheServerHas() throws IOException {
    Program.need("promtool");
    Path deploy = Program.ROOT.resolve("deploy");
    quorate
        .exec(List.of("promtool", "test", "rules", deploy.resolve("alerts.test.yml").toString()))
        .ok();
    String rules = Files.readString(deploy.resolve("alerts.yml"));
    String manual = Files.readString(Program.ROOT.resolve("docs/reference/server.md"));
    Set<String> codes =
        Stream.of(ErrorCode.values()).map(ErrorCode::wireName).collect(Collectors.toSet());

    assertThat(matches("(quorate_\\w+)", rules))
        .isNotEmpty()
        .allMatch(metric -> manual.contains("`" + metric + "`"));
    assertThat(
            matches("code=~?\"([^\"]+)", rules).stream()
                .flatMap(list -> Stream.of(list.split("\\|", -1))))
        .isSubsetOf(codes);
    assertThat(matches("runbooks.md#(\\S+)", rules))
        .isSubsetOf(
            matches(
                    "(?m)^## (.*)",
                    Files.readString(Program.ROOT.resolve("docs/operations/runbooks.md")))
                .stream()
                .map(title -> title.toLowerCase(Locale.ROOT).replace(",", "").replace(' ', '-'))
                .toList());
    // Publishing causes no event, so nothing is sent.
    quorate.serve(
        "--dev --data dev --port 0 --webhook http://127.0.0.1:" + Hosts.freeLoopbackPort());
    write("forecast.json", FORECAST);
    quorate.run("publish forecast.json --data dev").ok();
    Api api = new Api(devAdmin());
    api.post("/v1/sign", "{}");
    // Tests of the server see the other three, which need TLS or a flood.
    assertThat(api.get("/metrics").text())
        .contains(matches("(quorate_(?!tls|unaudited)\\w+)", rules));
  }

  @Test
  void theSystemdUnitIsValid() {
    Program.need("systemd-analyze");

    Program.Result result =
        quorate.exec(
            List.of(
                "systemd-analyze",
                "verify",
                Program.ROOT.resolve("deploy/quorate.service").toString()));

    assertThat(result.ok().err()).doesNotContain("quorate.service");
  }

  @Test
  void everyTestThatTheThreatModelNamesExists() throws IOException {
    List<String> named =
        matches(
            "`(\\w+Test\\.\\w+)`",
            Files.readString(Program.ROOT.resolve("docs/reference/threat-model.md")));
    Set<String> present = new HashSet<>();
    for (Path module :
        DurableFiles.list(Program.ROOT, "").stream()
            .map(each -> each.resolve("src/test/java"))
            .filter(Files::isDirectory)
            .toList()) {
      try (Stream<Path> files = Files.walk(module)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          matches("(?:void|DynamicTest>) (\\w+)\\(", Files.readString(file))
              .forEach(test -> present.add(file.getFileName().toString().replace("java", test)));
        }
      }
    }

    assertThat(named).hasSizeGreaterThan(20).filteredOn(name -> !present.contains(name)).isEmpty();
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
