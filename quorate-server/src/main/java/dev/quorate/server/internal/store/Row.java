package dev.quorate.server.internal.store;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.U64;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The current row of a query. */
public final class Row {
  private final ResultSet results;

  Row(ResultSet results) {
    this.results = results;
  }

  public String text(String column) {
    return requireNonNull(textOrNull(column), column);
  }

  public @Nullable String textOrNull(String column) {
    try {
      return results.getString(column);
    } catch (SQLException e) {
      throw Store.unavailable(e);
    }
  }

  public long number(String column) {
    try {
      return results.getLong(column);
    } catch (SQLException e) {
      throw Store.unavailable(e);
    }
  }

  public U64 u64(String column) {
    return U64.parse(text(column));
  }
}
