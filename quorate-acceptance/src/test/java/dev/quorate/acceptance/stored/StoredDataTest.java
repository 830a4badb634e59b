package dev.quorate.acceptance.stored;

import static dev.quorate.acceptance.stored.Deployment.MAIN;
import static dev.quorate.acceptance.stored.Replies.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Toml;
import dev.quorate.server.internal.Config;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Postgres;
import dev.quorate.server.internal.witness.Recovery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens what each release stored, at the moment when it was stored, and carries on from there. */
class StoredDataTest {
  @TempDir Path temp;

  /** Where the main installation's store comes from. */
  enum Source {
    SQLITE,
    POSTGRESQL,
    BACKUP
  }

  static Stream<Arguments> fixtures() {
    return DurableFiles.list(FixtureFiles.FOLDER, "").stream()
        .flatMap(
            fixture ->
                Stream.of(Source.values())
                    .map(source -> Arguments.of(fixture.getFileName().toString(), source)));
  }

  @ParameterizedTest(name = "{0} from {1}")
  @MethodSource("fixtures")
  void itOpensWholeRefusesReplaysAndSignsAgain(String fixture, Source source)
      throws IOException, SQLException {
    FixtureFiles.unpack(FixtureFiles.FOLDER.resolve(fixture), temp);
    JsonNode recorded = FixtureFiles.recordedIn(temp);
    try (Deployment site = new Deployment(temp, Instant.parse(recorded.get("now").asText()))) {
      site.equip();
      putInPlace(site, source);
      for (String name : Deployment.ALL) {
        JsonNode verified = site.ask(name + " audit verify");
        // A restore writes a row of its own.
        if (source != Source.BACKUP || !name.equals(MAIN)) {
          assertThat(verified.get("head_hash")).isEqualTo(recorded.get("audit_heads").get(name));
        }
        if (name.equals(MAIN) && recorded.has("audit_proofs")) {
          assertThat(verified.get("proofs")).isEqualTo(recorded.get("audit_proofs"));
        }
        site.start(name);
      }

      for (Map.Entry<String, JsonNode> reply : recorded.get("replies").properties()) {
        // A restore raises the floors. OracleData checks where the sequences then go on.
        if (source != Source.BACKUP || !reply.getKey().contains("/sequences")) {
          assertHolds(reply.getKey(), reply.getValue(), site.ask(reply.getKey()));
        }
      }
      List<JsonNode> rows = new Api(site.operator(MAIN)).auditRows("");
      JsonNode recordedRows = recorded.get("audit");
      assertHolds(
          "audit", recordedRows, Json.array(rows.subList(0, recordedRows.size()), row -> row));

      for (StoredUse use : StoredUse.all(site)) {
        use.carryOn();
      }
      assertThat(site.ask(MAIN + " audit verify").get("rows").asLong()).isGreaterThan(rows.size());
      if (source == Source.SQLITE) {
        assertItsBackupStillRestores(site);
      }
    }
  }

  /** The backup is older than all that has just been done, and perhaps than the store's seal. */
  private static void assertItsBackupStillRestores(Deployment site) throws IOException {
    JsonNode markets = site.ask(MAIN + " /v1/markets");
    JsonNode accounts = site.ask(MAIN + " /v1/accounts");
    site.stop();
    byte[] backup = Files.readAllBytes(site.file(FixtureFiles.BACKUP));

    Recovery.Report report =
        new Backups(site.config(MAIN), site.clock)
            .restoreFrom(site.file(FixtureFiles.BACKUP), false);

    assertThat(report.rowsLost()).isTrue();
    assertThat(site.file(FixtureFiles.BACKUP)).hasBinaryContent(backup);
    Deployment.ALL.forEach(site::start);
    assertThat(site.ask(MAIN + " /v1/markets")).isEqualTo(markets);
    assertThat(site.ask(MAIN + " /v1/accounts")).isEqualTo(accounts);
    assertThat(site.ask(MAIN + " audit verify").get("restores")).hasSize(1);
  }

  @Test
  void aReplyMayGainFieldsButNotLoseOrChangeAnything() {
    JsonNode recorded = Json.parse("{\"rows\": [{\"a\": 1}]}");

    assertHolds("it", recorded, Json.parse("{\"rows\": [{\"a\": 1, \"b\": 2}]}"));
    for (String rows : List.of("[]", "[{}]", "[{\"a\": 2}]", "[{\"a\": 1}, {\"a\": 1}]")) {
      assertThatThrownBy(() -> assertHolds("it", recorded, Json.parse("{\"rows\": " + rows + "}")))
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("it.rows");
    }
  }

  private static void putInPlace(Deployment site, Source source) throws SQLException {
    if (source == Source.SQLITE) {
      return;
    }
    DurableFiles.delete(site.file(MAIN, Config.STORE_NAME));
    if (source == Source.BACKUP) {
      new Backups(site.config(MAIN), site.clock).restoreFrom(site.file(FixtureFiles.BACKUP), false);
      return;
    }
    PostgresDatabase postgres = Postgres.shared().newDatabase();
    try (Connection connection = postgres.connect();
        Statement statement = connection.createStatement()) {
      statement.execute(Deployment.read(site.file(FixtureFiles.DUMP)));
    }
    Deployment.edit(
        site.file(MAIN, Config.FILE_NAME),
        "(?m)^path = .*",
        "postgres_url = "
            + Toml.quote(postgres.url())
            + "\npassword_file = "
            + Toml.quote(postgres.passwordFile()));
  }
}
