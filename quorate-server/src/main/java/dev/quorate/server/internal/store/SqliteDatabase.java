package dev.quorate.server.internal.store;

import dev.quorate.client.internal.DurableFiles;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** SQLite in WAL mode, synced at every commit. */
public record SqliteDatabase(Path file) implements Database {
  private static final int LOCK_WAIT_MS = 5000;

  @Override
  public Connection connect() throws SQLException {
    SQLiteConfig settings = new SQLiteConfig();
    settings.resetOpenMode(SQLiteOpenMode.CREATE);
    settings.setBusyTimeout(LOCK_WAIT_MS);
    settings.setJournalMode(SQLiteConfig.JournalMode.WAL);
    settings.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    settings.setGetGeneratedKeys(false);
    return settings.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
  }

  @Override
  public String beginRead() {
    return "BEGIN";
  }

  @Override
  public String beginWrite() {
    return "BEGIN IMMEDIATE";
  }

  @Override
  public Map<String, String> dialect() {
    return Map.of("engine", "sqlite", "ordered_text", "TEXT", "row_number", "INTEGER");
  }

  @Override
  public void requireStore() {
    if (!Files.isRegularFile(file) || file.toFile().length() == 0) {
      throw Store.missing(this);
    }
  }

  @Override
  public void prepareNewStore() {
    if (Files.exists(file)) {
      throw new Refusal(ErrorCode.ALREADY_EXISTS, "there is already a store at " + this);
    }
    // Made here so that it, and the side files that copy its mode, are private.
    DurableFiles.create(file, "");
  }

  @Override
  public String toString() {
    return file.toString();
  }
}
