package dev.quorate.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A user's terminal: a working folder and a whole environment. */
record Shell(Path folder, Map<String, String> environment) {
  record Result(int exit, String out, String err) {
    Result ok() {
      assertThat(exit).as("%s%n%s", out, err).isZero();
      return this;
    }

    void fails(String reason) {
      assertThat(exit).as("%s%n%s", out, err).isEqualTo(1);
      assertThat(err).contains(reason);
      assertThat(out).isEmpty();
    }
  }

  static Shell in(Path folder) {
    return new Shell(folder, System.getenv());
  }

  /** Skips the test if the tool is missing. */
  static Path need(String tool) {
    Path found =
        Stream.of(System.getenv("PATH").split(":", -1))
            .map(each -> Path.of(each, tool))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(null);
    assumeTrue(found != null, tool + " is not on the PATH");
    return found;
  }

  Shell with(String variable, Object value) {
    Map<String, String> changed = new HashMap<>(environment);
    changed.put(variable, value.toString());
    return new Shell(folder, changed);
  }

  /** What a script prints. It must succeed. */
  String output(String script) {
    return run(script).ok().out();
  }

  Result run(String script) {
    try {
      Path out = Files.createTempFile(folder, "out", ".txt");
      Path err = Files.createTempFile(folder, "err", ".txt");
      Process process =
          builder(script).redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        assertThat(process.waitFor(15, TimeUnit.MINUTES)).as("%s ends", script).isTrue();
      } finally {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
      return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  ProcessBuilder builder(String script) {
    ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-ec", script);
    builder.environment().clear();
    builder.environment().putAll(environment);
    return builder.directory(folder.toFile());
  }
}
