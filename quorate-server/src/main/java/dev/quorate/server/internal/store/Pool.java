package dev.quorate.server.internal.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Connections that keep their prepared statements from one use to the next. */
final class Pool implements AutoCloseable {
  private static final long WAIT_MS = 3000;

  private final Database database;
  private final HikariDataSource connections;
  private final Map<Connection, Statements> statements = new ConcurrentHashMap<>();

  Pool(Database database, int size) {
    this.database = database;
    HikariConfig settings = new HikariConfig();
    settings.setDataSource(new DatabaseSource(database));
    settings.setMaximumPoolSize(size);
    settings.setMinimumIdle(1);
    settings.setConnectionTimeout(WAIT_MS);
    settings.setValidationTimeout(WAIT_MS / 3);
    settings.setInitializationFailTimeout(-1);
    this.connections = new HikariDataSource(settings);
  }

  /** Commits the work, or undoes it if it throws. */
  <T> T transact(Consumer<Sql> begin, Function<Sql, T> work) {
    return use(
        sql -> {
          begin.accept(sql);
          T result = work.apply(sql);
          sql.execute("COMMIT");
          return result;
        });
  }

  <T> T use(Function<Sql, T> work) {
    try (Connection borrowed = connections.getConnection()) {
      Statements kept = statementsOf(borrowed.unwrap(Connection.class));
      kept.trim();
      try {
        return work.apply(new Sql(database, kept));
      } catch (RuntimeException | Error e) {
        if (!rollBack(borrowed)) {
          connections.evictConnection(borrowed);
        }
        throw e;
      }
    } catch (SQLException e) {
      throw Store.unavailable(e);
    }
  }

  @Override
  public void close() {
    connections.close();
  }

  private Statements statementsOf(Connection physical) throws SQLException {
    if (!statements.containsKey(physical)) {
      for (Connection known : List.copyOf(statements.keySet())) {
        if (known.isClosed()) {
          statements.remove(known);
        }
      }
    }
    return statements.computeIfAbsent(physical, Statements::new);
  }

  private static boolean rollBack(Connection connection) {
    try (Statement statement = connection.createStatement()) {
      statement.execute("ROLLBACK");
      return true;
    } catch (SQLException lost) {
      return false;
    }
  }
}
