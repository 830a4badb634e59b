package dev.quorate.testbed.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Other people's programs. */
final class Tools {
  private Tools() {}

  /** Waits for it, and fails with what it printed unless it succeeds. */
  static void run(ProcessBuilder program) {
    try {
      Process process = program.redirectErrorStream(true).start();
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(program.command() + " failed: " + printed);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
