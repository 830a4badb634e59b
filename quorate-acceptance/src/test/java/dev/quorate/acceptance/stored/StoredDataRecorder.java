package dev.quorate.acceptance.stored;

import static dev.quorate.acceptance.stored.Deployment.MAIN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.DurableFiles;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.server.internal.store.StoreCopy;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.Postgres;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Makes the fixture of today's formats. It runs only when {@code -Dtest} names it, and never
 * replaces a fixture.
 */
class StoredDataRecorder {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
  // The rate limits are off, and no secret is changed.
  private static final Set<String> MAY_BE_EMPTY =
      Set.of("server_presence", "rate_limit", "retired_secret");

  @TempDir Path temp;

  @Test
  void record() throws IOException {
    Deployment site = new Deployment(temp, NOW);
    ObjectNode recorded = Json.object().put("now", NOW.toString());
    Path fixture;
    try (site) {
      new Installer(site).install();
      DurableFiles.createFolder(site.file("client"));
      site.equip();
      Deployment.ALL.forEach(site::start);
      List<String> questions = new ArrayList<>();
      for (StoredUse use : StoredUse.all(site)) {
        questions.addAll(use.write());
      }
      Deployment.ALL.forEach(
          name -> questions.addAll(List.of(name + " key list", name + " caller list")));
      ObjectNode replies = recorded.putObject("replies");
      questions.forEach(question -> replies.set(question, site.ask(question)));
      recorded.putArray("audit").addAll(new Api(site.operator(MAIN)).auditRows(""));

      assertThat(column(site, MAIN, "SELECT name AS it FROM sqlite_master WHERE type = 'table'"))
          .as("every table has data in some installation")
          .allMatch(table -> MAY_BE_EMPTY.contains(table) || hasRows(site, table));
      List<String> version =
          column(
              site, MAIN, "SELECT version AS it FROM schema_history ORDER BY installed_rank DESC");
      fixture =
          FixtureFiles.FOLDER.resolve(
              System.getProperty("quorate.fixture", "schema-" + version.get(0)));
    }
    ObjectNode heads = recorded.putObject("audit_heads");
    Deployment.ALL.forEach(
        name -> heads.set(name, site.ask(name + " audit verify").required("head_hash")));
    recorded.set("audit_proofs", site.ask(MAIN + " audit verify").required("proofs"));
    DurableFiles.create(site.file(FixtureFiles.RECORDED), Json.pretty(recorded));

    new Backups(site.config(MAIN), site.clock).backup(site.file(FixtureFiles.BACKUP));
    PostgresDatabase postgres = Postgres.shared().newDatabase();
    StoreCopy.copy(site.config(MAIN).database(), postgres);
    DurableFiles.create(site.file(FixtureFiles.DUMP), Postgres.shared().dump(postgres));

    assertThat(fixture).as("name a further fixture with -Dquorate.fixture").doesNotExist();
    FixtureFiles.pack(temp, fixture);
  }

  private static boolean hasRows(Deployment site, String table) {
    return Deployment.ALL.stream()
        .anyMatch(name -> !column(site, name, "SELECT 'row' AS it FROM " + table).isEmpty());
  }

  private static List<String> column(Deployment site, String name, String query) {
    return site.node(name)
        .installation()
        .store()
        .read(sql -> sql.list(query, row -> row.text("it")));
  }
}
