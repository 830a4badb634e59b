package dev.quorate.server.internal.store;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** Numbered migrations. A released one is never edited. */
public final class Schema {
  static final String HISTORY_TABLE = "schema_history";

  /** The highest migration. Comparing with it spares most starts the cost of loading Flyway. */
  static final int VERSION = 17;

  private Schema() {}

  static void upgrade(Database database) {
    int found = versionOf(database);
    if (found > VERSION) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the store at %s has schema %d, and this Quorate knows only %d; upgrade Quorate"
              .formatted(database, found, VERSION));
    }
    if (found < VERSION) {
      migrate(database);
    }
  }

  static void migrate(Database database) {
    try {
      Flyway.configure(Schema.class.getClassLoader())
          .dataSource(new DatabaseSource(database))
          .locations(
              "classpath:quorate/schema/common",
              "classpath:quorate/schema/" + database.dialect().get("engine"))
          .placeholders(database.dialect())
          .table(HISTORY_TABLE)
          .load()
          .migrate();
    } catch (FlywayException e) {
      throw new Refusal(ErrorCode.STORE_UNAVAILABLE, "cannot migrate the store at " + database, e);
    }
  }

  private static int versionOf(Database database) {
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery(
                "SELECT max(CAST(version AS INTEGER)) FROM schema_history WHERE success")) {
      return result.next() ? result.getInt(1) : 0;
    } catch (SQLException e) {
      throw new Refusal(
          ErrorCode.STORE_UNAVAILABLE, "cannot read a Quorate store at " + database, e);
    }
  }
}
