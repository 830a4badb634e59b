package dev.quorate.cli.internal.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.console.ConsoleFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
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

  private final Process process;
  private final Path log;

  /** Starts it. Call {@link #awaitReady} before use. */
  public ServerProcess(Path log, List<String> serveArguments) {
    this.log = log;
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx256m",
                "-D" + EXIT_WITH_PARENT + "=true",
                "-Djava.io.tmpdir=" + log.toAbsolutePath().getParent(),
                "-cp",
                System.getProperty("java.class.path"),
                "dev.quorate.cli.Main",
                "serve"));
    Optional.ofNullable(System.getProperty(ConsoleFiles.FOLDER))
        .ifPresent(folder -> command.add(1, "-D" + ConsoleFiles.FOLDER + "=" + folder));
    command.addAll(serveArguments);
    try {
      this.process =
          new ProcessBuilder(command)
              .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot start a server: " + e.getMessage(), e);
    }
  }

  /** Serves a config, with the log beside it. */
  public static ServerProcess serving(Path config) {
    return new ServerProcess(
        config.resolveSibling("server.log"), List.of("--config", config.toString()));
  }

  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException("no free port on loopback", e);
    }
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
    process.destroyForcibly().onExit().join();
  }

  /** Asks for a graceful stop, and waits for it. */
  public void stop() {
    process.destroy();
    process.onExit().join();
  }
}
