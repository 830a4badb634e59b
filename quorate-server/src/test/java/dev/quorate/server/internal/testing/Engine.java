package dev.quorate.server.internal.testing;

import dev.quorate.server.internal.store.PostgresDatabase;

/** The databases that every store test runs on. */
public enum Engine {
  SQLITE,
  POSTGRESQL;

  /** An empty database, or null for the SQLite file that init makes itself. */
  public PostgresDatabase newDatabase() {
    return this == SQLITE ? null : Postgres.shared().newDatabase();
  }
}
