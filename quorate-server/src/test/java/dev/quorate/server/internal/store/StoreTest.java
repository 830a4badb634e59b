package dev.quorate.server.internal.store;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static dev.quorate.server.internal.testing.Fixtures.together;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.testing.Node;
import dev.quorate.server.internal.testing.ServerTest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StoreTest extends ServerTest {
  private static int insert(Sql sql, String name) {
    return sql.update("INSERT INTO rate_limit (name, paid_until_us) VALUES (?, 0)", name);
  }

  @Test
  void waitingWritesShareACommitAndOneFailureSparesTheOthers() {
    Store store = node().installation().store();
    GroupCommit.Totals before = store.totals();

    List<Boolean> kept =
        together(
            64,
            i -> {
              try {
                return store.write(
                    sql ->
                        insert(sql, "row" + i) == 1 && (i % 8 != 0 || insert(sql, "row" + i) == 1));
              } catch (Refusal duplicate) {
                return false;
              }
            });

    assertThat(kept).isEqualTo(IntStream.range(0, 64).mapToObj(i -> i % 8 != 0).toList());
    assertThat(
            store.<List<String>>read(
                sql -> sql.list("SELECT name FROM rate_limit", row -> row.text("name"))))
        .hasSize(56);
    assertThat(store.totals().writes() - before.writes())
        .isGreaterThan(store.totals().commits() - before.commits());
  }

  @Test
  void aSharedAnswerFollowsEachChangeAndEachRollbackOfItsTable() {
    Store store = node().installation().store();
    AtomicInteger rowsRead = new AtomicInteger();
    Function<Row, String> name =
        row -> {
          rowsRead.incrementAndGet();
          return row.text("name");
        };
    List<List<String>> seen = new ArrayList<>();
    Consumer<Sql> look =
        sql ->
            seen.add(
                sql.listShared(
                    "SELECT name FROM rate_limit WHERE name > ? ORDER BY name", name, ""));

    store.writeAlone(
        sql -> {
          insert(sql, "a");
          look.accept(sql);
          sql.update("UPDATE store_identity SET write_probes = 1");
          look.accept(sql);
          assertThat(rowsRead).hasValue(1);
          assertRefused(
              ErrorCode.INVALID_INPUT,
              () ->
                  sql.atomically(
                      () -> {
                        insert(sql, "b");
                        look.accept(sql);
                        throw Refusal.invalid("undone");
                      }));
          look.accept(sql);
          sql.update("update rate_limit set name = 'c'");
          look.accept(sql);
          return sql.update("DELETE FROM rate_limit");
        });
    store.writeAlone(
        sql -> {
          look.accept(sql);
          return true;
        });

    assertThat(seen)
        .map(names -> String.join("", names))
        .containsExactly("a", "a", "ab", "a", "c", "");
  }

  @Test
  void aStatementThatFailedCanBeUsedAgain() {
    Store store = node().installation().store();
    store.write(sql -> insert(sql, "a"));
    assertRefused(ErrorCode.STORE_UNAVAILABLE, () -> store.write(sql -> insert(sql, "a")));
    assertThat(store.<Integer>write(sql -> insert(sql, "b"))).isOne();
  }

  @Test
  void theSchemaConstantNamesTheLastMigration() {
    List<Long> versions =
        node()
            .installation()
            .store()
            .read(
                sql ->
                    sql.list(
                        "SELECT CAST(version AS INTEGER) AS n FROM schema_history",
                        row -> row.number("n")));

    assertThat(versions)
        .containsExactlyInAnyOrderElementsOf(
            LongStream.rangeClosed(1, Schema.VERSION).boxed().toList());
  }

  @Test
  void aStoreFromANewerReleaseIsLeftAlone() {
    Node node = node();
    node.close();
    node.tamper("UPDATE schema_history SET version = '999' WHERE version = '1'");

    assertThat(assertRefused(ErrorCode.INVALID_STATE, node::start))
        .hasMessageContaining("upgrade Quorate");
  }
}
