package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quorate.client.Endpoint;
import dev.quorate.client.internal.Transports;
import dev.quorate.io.internal.Hosts;
import dev.quorate.io.internal.Transport;
import dev.quorate.io.internal.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Times, scopes, paths and hosts as people type them, through the built program. */
class TypedInputsTest extends ProgramTest {
  @Test
  void aTimeIsNeverTakenFor1970() throws IOException {
    serveDev();
    for (String future : List.of("21000101", "4102444800", "2100-01-01t12:00:00+0000")) {
      assertThat(search("--from " + future)).as(future).isEmpty();
      assertThat(search("--to " + future)).as(future).isNotEmpty();
    }
    assertThat(search("--from 1971-01-01")).isNotEmpty();
    quorate.run("audit search --from 2026 --data dev").fails(2, "Unix seconds");

    Transport api = Transports.to(devAdmin());
    assertThatThrownBy(() -> rows(api, "from_ms=4102444800")).hasMessageContaining("in seconds");
    assertThatThrownBy(() -> rows(api, "to_ms=20261221")).hasMessageContaining("not a date");

    write("seconds.json", FORECAST.replace("\"p\"", "\"window_start_ms\": 1797728893, \"p\""));
    quorate
        .run("publish seconds.json --data dev")
        .fails(1, "items[0].window_start_ms: 1797728893 is in seconds");
  }

  @Test
  void scopesHaveOneFlagAndTheOldOnesStillWork() throws IOException {
    serveDev();
    String add = "caller add %s --role auditor --data dev %s";
    quorate.run(add, "new", "--scope BTC_USD,token:1 --scope vault:team").ok();
    quorate.run(add, "old", "--market BTC_USD --token 1 --vault team").ok();
    quorate.run(add, "all-new", "--all-scopes").ok();
    quorate.run(add, "all-old", "--all-markets").ok();
    quorate.run(add, "typo", "--scope valut:team").fails(1, "a scope is");

    Value callers = Value.of(quorate.run("caller list --json --data dev").json()).get("callers");
    for (Value caller : callers.list(each -> each)) {
      assertThat(caller.get("scopes").list(Value::text))
          .isEqualTo(caller.get("markets").list(Value::text))
          .isEqualTo(
              caller.get("name").text().matches("new|old")
                  ? List.of("BTC_USD", "token:1", "vault:team")
                  : List.of("*"));
    }
    assertThat(search("--scope BTC_USD")).isNotEmpty().isEqualTo(search("--market BTC_USD"));

    Transport narrow =
        Transports.to(Endpoint.fromProfile(temp.resolve("dev/callers/new/new.toml")));
    assertThat(rows(narrow, "scope=BTC_USD"))
        .extracting(row -> row.get("market_id").text())
        .containsOnly("BTC_USD");
    assertThatThrownBy(() -> rows(narrow, "scope=ETH_USD"))
        .hasMessageContaining("no permission for scope ETH_USD");
    assertThatThrownBy(() -> rows(narrow, "scope=BTC_USD&market_id=ETH_USD"))
        .hasMessageContaining("not both");
  }

  /** The shell makes the name, so that this JVM's own locale does not matter. */
  @Test
  void anyFileNameOpensWithoutALocale() throws IOException {
    write("key", "ed25519-seed:" + "11".repeat(32));
    String expected = quorate.run("key public key").ok().out();

    for (String locale : List.of("", "LC_ALL=POSIX", "LANG=xx_XX.UTF-8")) {
      assertThat(
              shell(
                  "d=$(printf 'cl\\303\\251s'); mkdir -p $d; cp key $d; unset LANG LC_ALL LC_CTYPE;"
                      + " "
                      + locale
                      + " quorate key public $d/key"))
          .as(locale)
          .isEqualTo(expected);
    }
  }

  @Test
  void aPrintedCommandCanBePasted() {
    String printed = shell("quorate init --data \"my signer's \\$dir\"");
    String next =
        printed.lines().filter(line -> line.contains("key generate")).findFirst().orElseThrow();

    assertThat(shell(next)).matches("[0-9a-f]{64}\n");
  }

  @Test
  void anUnderscoreInAHostIsNamed() throws IOException {
    write("token", "unused");

    quorate.run("init --data new --name team_signer").fails(1, "underscore");
    quorate
        .run("set list --url https://team_signer:8740 --token-file token")
        .fails(1, "underscore");
  }

  @Test
  void aChainMayBeSavedRootFirst() throws IOException {
    quorate.run("init --data tls --tls --port %d", Hosts.freeLoopbackPort()).ok();
    String root = Files.readString(temp.resolve("tls/tls/ca.crt"));
    for (String leaf : List.of("tls/tls/server.crt", "tls/admin.crt")) {
      write(leaf, root + Files.readString(temp.resolve(leaf)));
    }

    quorate.serve("--config tls/quorate.toml");
    quorate.run("set list --data tls").ok();
    quorate.run("tls renew --data tls").ok();
  }

  private String shell(String script) {
    return quorate
        .exec(List.of("sh", "-c", "PATH=$0:$PATH; " + script, Program.ROOT.toString()))
        .ok()
        .out();
  }

  private List<String> search(String filters) {
    return quorate
        .run("audit search --json --data dev " + filters)
        .json()
        .findValuesAsText("position");
  }

  private static List<Value> rows(Transport api, String query) {
    return api.get("/v1/audit?" + query, reply -> reply.get("rows").list(row -> row));
  }
}
