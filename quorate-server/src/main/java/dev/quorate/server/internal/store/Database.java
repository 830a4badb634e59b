package dev.quorate.server.internal.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;

/** What differs between database engines. */
public interface Database {
  /** A connection in auto-commit mode; transactions are begun by statement. */
  Connection connect() throws SQLException;

  /** Begins a transaction that sees one snapshot. */
  String beginRead();

  /** Begins a transaction that excludes every other writer, in any process, until it ends. */
  String beginWrite();

  /** The values of the placeholders in migrations. */
  Map<String, String> dialect();

  /** Refuses unless a store has been created here. */
  void requireStore();

  /** Makes room for a new store, refusing if there is one. */
  void prepareNewStore();
}
