package dev.quorate.server.internal.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The statements that one connection has prepared. One thread uses them at a time. */
final class Statements implements AutoCloseable {
  private static final int MOST = 256;

  private final Connection connection;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  Statements(Connection connection) {
    this.connection = connection;
  }

  PreparedStatement get(String text) throws SQLException {
    PreparedStatement statement = prepared.get(text);
    if (statement == null) {
      statement = connection.prepareStatement(text);
      prepared.put(text, statement);
    }
    return statement;
  }

  /** Between transactions. Searches and IN lists come in more shapes than are worth keeping. */
  void trim() throws SQLException {
    if (prepared.size() > MOST) {
      close();
    }
  }

  /** They can be prepared again afterwards. */
  @Override
  public void close() throws SQLException {
    List<PreparedStatement> all = List.copyOf(prepared.values());
    prepared.clear();
    for (PreparedStatement statement : all) {
      statement.close();
    }
  }
}
