package dev.quorate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.cli.internal.QuorateCommand;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;

/** Starts the {@code quorate} command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        QuorateCommand.execute(
            new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            arguments));
  }
}
