package dev.quorate.server.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quorate.client.internal.DurableFiles;
import dev.quorate.server.internal.store.PostgresDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A PostgreSQL server of the tests' own, with a password, on loopback. */
public final class Postgres implements AutoCloseable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");
  private static Postgres shared;

  private final Path binaries = findBinaries();
  private final int port = Node.freePort();
  private final Path folder;
  private int schemas;

  public Postgres() {
    assumeTrue(binaries != null, "PostgreSQL is not installed (Debian: postgresql)");
    try {
      folder = Files.createTempDirectory("quorate-postgres");
      Files.writeString(passwordFile(), UUID.randomUUID().toString());
      if (ROOT) {
        Files.setOwner(
            folder,
            folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
      }
      run(
          "initdb",
          "--no-sync",
          "-D",
          "data",
          "-U",
          "quorate",
          "-A",
          "scram-sha-256",
          "--pwfile=password",
          "-E",
          "UTF8",
          "--locale=C");
      Files.writeString(
          folder.resolve("data/postgresql.conf"),
          "port = " + port + "\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n",
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start();
  }

  public static synchronized Postgres shared() {
    if (shared == null) {
      shared = new Postgres();
      Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
    }
    return shared;
  }

  public Path passwordFile() {
    return folder.resolve("password");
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
    String login = url().replace("@", ":" + Files.readString(passwordFile()) + "@");
    run("pg_dump", "--inserts", "--no-owner", "--schema", schema, "--file", "dump.sql", login);
    return Files.readString(folder.resolve("dump.sql"))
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

  public void start() {
    run("pg_ctl", "-D", "data", "-l", "server.log", "-w", "start");
  }

  /** Stops without a checkpoint, so that the next start has to recover as after a crash. */
  public void crash() {
    run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
  }

  /** Copies the files as a disk snapshot would, across a crash. */
  public void snapshot() {
    crash();
    execute(List.of("cp", "-a", "data", "snapshot"));
    start();
  }

  /** What a failover to a lagging standby looks like to a client. */
  public void fallBackToSnapshot() {
    crash();
    execute(List.of("sh", "-c", "rm -r data && mv snapshot data"));
    start();
  }

  @Override
  public void close() {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      crash();
    }
    execute(List.of("rm", "-r", folder.toString()));
  }

  private String url() {
    return "postgresql://quorate@127.0.0.1:" + port + "/postgres";
  }

  private void run(String program, String... arguments) {
    // PostgreSQL refuses to run as root.
    List<String> command =
        new ArrayList<>(
            ROOT
                ? List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups")
                : List.of());
    command.add(binaries.resolve(program).toString());
    command.addAll(List.of(arguments));
    execute(command);
  }

  private void execute(List<String> command) {
    try {
      Process process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertThat(process.onExit().join().exitValue()).as("%s: %s", command, output).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path findBinaries() {
    return Stream.concat(
            DurableFiles.list(Path.of("/usr/lib/postgresql"), "").stream()
                .map(version -> version.resolve("bin")),
            Stream.of(System.getenv("PATH").split(":", -1)).map(Path::of))
        .filter(candidate -> Files.isExecutable(candidate.resolve("initdb")))
        .findFirst()
        .orElse(null);
  }
}
