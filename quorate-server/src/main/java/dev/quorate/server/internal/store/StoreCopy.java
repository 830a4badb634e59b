package dev.quorate.server.internal.store;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Copies every table from one snapshot into a new store, on either engine, in constant memory. */
public final class StoreCopy {
  private static final int BATCH = 1000;

  private StoreCopy() {}

  /** Returns the number of rows. The target gets all of them or none. */
  public static long copy(Database source, Database target) {
    Store.requireStore(source);
    Schema.upgrade(source);
    Store.prepareEmpty(target);
    try (Connection from = source.connect();
        Connection to = target.connect()) {
      from.setTransactionIsolation(
          source instanceof PostgresDatabase
              ? Connection.TRANSACTION_REPEATABLE_READ
              : Connection.TRANSACTION_SERIALIZABLE);
      from.setAutoCommit(false);
      to.setAutoCommit(false);
      long rows = 0;
      for (String table : tables(to)) {
        rows += copyTable(table, from, to);
      }
      to.commit();
      return rows;
    } catch (SQLException e) {
      throw new Refusal(ErrorCode.STORE_UNAVAILABLE, "cannot copy " + source + " to " + target, e);
    }
  }

  /** From the fresh target's own catalogue, so that no table can be forgotten or smuggled in. */
  private static List<String> tables(Connection target) throws SQLException {
    List<String> names = new ArrayList<>();
    try (ResultSet tables =
        target.getMetaData().getTables(null, target.getSchema(), "%", new String[] {"TABLE"})) {
      while (tables.next()) {
        names.add(tables.getString("TABLE_NAME"));
      }
    }
    names.remove(Schema.HISTORY_TABLE);
    return names;
  }

  private static long copyTable(String table, Connection from, Connection to) throws SQLException {
    List<String> columns = new ArrayList<>();
    try (Statement statement = to.createStatement()) {
      // Migrations seed some tables, and the source has its own rows for those.
      statement.execute("DELETE FROM " + table);
      ResultSetMetaData shape = statement.executeQuery("SELECT * FROM " + table).getMetaData();
      for (int i = 1; i <= shape.getColumnCount(); i++) {
        columns.add(shape.getColumnName(i));
      }
    }
    String list = String.join(", ", columns);
    try (Statement select = from.createStatement();
        PreparedStatement insert =
            to.prepareStatement(
                "INSERT INTO %s (%s) VALUES (%s)"
                    .formatted(table, list, Sql.placeholders(columns.size())))) {
      select.setFetchSize(BATCH);
      ResultSet rows = select.executeQuery("SELECT " + list + " FROM " + table);
      long count = 0;
      while (rows.next()) {
        for (int i = 1; i <= columns.size(); i++) {
          insert.setObject(i, rows.getObject(i));
        }
        insert.addBatch();
        count++;
        if (count % BATCH == 0) {
          insert.executeBatch();
        }
      }
      insert.executeBatch();
      return count;
    }
  }
}
