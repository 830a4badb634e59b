package dev.quorate.server.internal.store;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.FixedBytes;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Statements within one transaction. Values are always bound, never joined into the text.
 *
 * <p>A u64 is bound as 20 digits with leading zeros: neither engine has an unsigned 64-bit type,
 * and this form is exact, sorts rightly and can be read by an auditor.
 */
public final class Sql {
  private static final int U64_DIGITS = 20;

  private final Database database;
  private final Statements statements;
  private final Answers answers = new Answers();

  private String incarnation = "";

  Sql(Database database, Statements statements) {
    this.database = database;
    this.statements = statements;
  }

  /** Question marks for an IN list or a VALUES row. */
  public static String placeholders(int count) {
    return String.join(", ", Collections.nCopies(count, "?"));
  }

  /** Returns the number of rows changed. */
  public int update(String statement, @Nullable Object... values) {
    answers.forgetWhatIsChangedBy(statement);
    try {
      return bind(statement, values).executeUpdate();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  public <T> List<T> list(String query, Function<Row, T> reader, @Nullable Object... values) {
    List<T> rows = new ArrayList<>();
    scan(query, row -> rows.add(reader.apply(row)), values);
    return rows;
  }

  /** Offers each row in turn, for as long as the reader answers true. */
  public void scan(String query, Predicate<Row> reader, @Nullable Object... values) {
    try (ResultSet results = bind(query, values).executeQuery()) {
      Row row = new Row(results);
      for (boolean wanted = true; wanted && results.next(); ) {
        wanted = reader.test(row);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  public <T> Optional<T> first(String query, Function<Row, T> reader, @Nullable Object... values) {
    return list(query, reader, values).stream().findFirst();
  }

  /**
   * As {@link #list}, for what every write of a group asks and few change. The database is asked
   * again only after this transaction has written to a table that the query names.
   */
  @SuppressWarnings("unchecked") // The reader is part of the question, and fixes the answer's type.
  public <T> List<T> listShared(String query, Function<Row, T> reader, Object... values) {
    return (List<T>)
        answers.to(
            new Answers.Question(query, reader, List.of(values)),
            () -> list(query, reader, values));
  }

  /** Undoes what {@code work} changed if it throws, and leaves the transaction usable. */
  public <T> T atomically(Supplier<T> work) {
    execute("SAVEPOINT step");
    try {
      T result = work.get();
      execute("RELEASE SAVEPOINT step");
      return result;
    } catch (RuntimeException e) {
      answers.forgetAll();
      execute("ROLLBACK TO SAVEPOINT step");
      execute("RELEASE SAVEPOINT step");
      throw e;
    }
  }

  /** For a FROM clause: the table, read through that index where the engine must be told. */
  public String throughIndex(String table, String index) {
    return database.throughIndex(table, index);
  }

  /** In a write: what {@link Database#beginWrite} returned. */
  public String incarnation() {
    return incarnation;
  }

  void beginWrite() {
    incarnation = database.beginWrite(this);
  }

  void execute(String statement) {
    try {
      bind(statement).execute();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** A driver may have closed the statement that failed, so none is kept. */
  private Refusal failure(SQLException cause) {
    try {
      statements.close();
    } catch (SQLException alsoFailed) {
      cause.addSuppressed(alsoFailed);
    }
    return Store.unavailable(cause);
  }

  private PreparedStatement bind(String text, @Nullable Object... values) throws SQLException {
    PreparedStatement statement = statements.get(text);
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, toColumn(values[i]));
    }
    return statement;
  }

  private static @Nullable Object toColumn(@Nullable Object value) {
    if (value instanceof U64 number) {
      String digits = number.toString();
      return "0".repeat(U64_DIGITS - digits.length()) + digits;
    }
    return value instanceof FixedBytes bytes ? bytes.toHex() : value;
  }
}
