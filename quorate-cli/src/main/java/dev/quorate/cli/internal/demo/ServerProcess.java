package dev.quorate.cli.internal.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.console.ConsoleFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code quorate serve} in a process of its own. */
public final class ServerProcess {
  /**
   * A system property that ends a server with its parent, so that a killed demo leaves none behind.
   */
  public static final String EXIT_WITH_PARENT = "quorate.internal.exitWithParent";

  /** The system property in which the launcher gives its own path. */
  private static final String LAUNCHER = "quorate.internal.launcher";

  private static final List<String> JVM_OPTIONS =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-Xmx256m",
          "-D" + EXIT_WITH_PARENT + "=true");

  private final Process process;
  private final Path log;

  /** Starts it. Call {@link #awaitReady} before use. */
  public ServerProcess(Path log, List<String> serveArguments) {
    this.log = log;
    ProcessBuilder quorate = quorate(String.valueOf(log.toAbsolutePath().getParent()));
    quorate.command().add("serve");
    quorate.command().addAll(serveArguments);
    try {
      this.process = quorate.redirectError(ProcessBuilder.Redirect.appendTo(log.toFile())).start();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot start a server: " + e.getMessage(), e);
    }
  }

  /** Through the launcher if there is one, because its class archive makes the start quicker. */
  private static ProcessBuilder quorate(String temporaryFolder) {
    String javaHome = System.getProperty("java.home");
    String launcher = System.getProperty(LAUNCHER);
    List<String> command = new ArrayList<>();
    ProcessBuilder builder = new ProcessBuilder(command);
    if (launcher != null) {
      command.add(launcher);
      builder.environment().put("JAVA_HOME", javaHome);
      builder.environment().put("TMPDIR", temporaryFolder);
      builder.environment().put("QUORATE_JAVA_OPTS", String.join(" ", JVM_OPTIONS));
      return builder;
    }
    command.add(Path.of(javaHome, "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.add("-Djava.io.tmpdir=" + temporaryFolder);
    Optional.ofNullable(System.getProperty(ConsoleFiles.FOLDER))
        .ifPresent(folder -> command.add("-D" + ConsoleFiles.FOLDER + "=" + folder));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.quorate.cli.Main"));
    return builder;
  }

  /** Serves a config, with the log beside it. */
  public static ServerProcess serving(Path config) {
    return new ServerProcess(
        config.resolveSibling("server.log"), List.of("--config", config.toString()));
  }

  public ServerProcess awaitReady() {
    try {
      // Its one line of output says that it listens.
      if (process.inputReader(UTF_8).readLine() == null) {
        throw new Refusal(
            ErrorCode.UNREACHABLE, "a server did not start: " + Files.readString(log).strip());
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** As {@code kill -9}. */
  public void kill() {
    if (process.isAlive()) {
      process.destroyForcibly().onExit().join();
    }
  }

  /** Asks for a graceful stop, and waits for it. */
  public void stop() {
    process.destroy();
    process.onExit().join();
  }
}
