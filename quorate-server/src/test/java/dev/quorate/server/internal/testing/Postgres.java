package dev.quorate.server.internal.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quorate.server.internal.store.PostgresDatabase;
import dev.quorate.testbed.internal.PostgresCluster;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** A PostgreSQL server of the tests' own, with a store in each schema. */
public final class Postgres extends PostgresCluster {
  private static Postgres shared;

  private int schemas;

  private Postgres() {}

  /** Skips the test where there is none to start. */
  public static Postgres launch() {
    assumeTrue(isInstalled(), NOT_INSTALLED);
    return new Postgres();
  }

  public static synchronized Postgres shared() {
    if (shared == null) {
      shared = launch();
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
    }
    return shared;
  }

  /** A schema of its own, which is much faster to make than a database. */
  public synchronized PostgresDatabase newDatabase() {
    schemas++;
    execute("CREATE SCHEMA store" + schemas);
    return new PostgresDatabase(url() + "?currentSchema=store" + schemas, passwordFile());
  }

  /** Plain statements that make this store again in any empty schema. */
  public String dump(PostgresDatabase store) throws IOException {
    String schema = store.url().replaceFirst(".*=", "");
    return dumpSchema(schema)
        .replaceAll("(?m)^((--|\\\\|SET |SELECT pg_catalog.set_config|CREATE SCHEMA ).*)?\n", "")
        .replace(schema + ".", "");
  }

  public void execute(String statement) {
    try (Connection connection = new PostgresDatabase(url(), passwordFile()).connect();
        Statement handle = connection.createStatement()) {
      handle.execute(statement);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
