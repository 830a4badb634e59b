package dev.quorate.cli.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.LocalChainProcess;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "chain", description = "Run a Solana chain for tests and trials.")
final class ChainCommands {
  private static final int MAX_PORT = 65_535;
  private static final Duration MAX_SLOT_TIME = Duration.ofHours(1);

  @Command(
      description =
          "Serve Solana's JSON-RPC on 127.0.0.1 from LiteSVM, in memory. It is no validator. Needs"
              + " Node.js 20.")
  void local(
      @Option(
              names = "--port",
              paramLabel = "N",
              defaultValue = "8899",
              description = "0 takes any free port (default: ${DEFAULT-VALUE}).")
          int port,
      @Option(
              names = "--slot-time",
              paramLabel = "DURATION",
              defaultValue = "400ms",
              description = "With 0, slots move only when told (default: ${DEFAULT-VALUE}).")
          Duration slotTime,
      @Mixin Output out) {
    if (port < 0 || port > MAX_PORT) {
      throw new WrongUsage("--port must be from 0 to " + MAX_PORT);
    }
    if (slotTime.compareTo(MAX_SLOT_TIME) > 0) {
      throw new WrongUsage("--slot-time must be at most 1h");
    }
    try (LocalChainProcess chain = TrialChain.start(port, slotTime)) {
      out.note("This is no validator, and it keeps nothing when it stops. Its test tokens are:");
      out.note(
          Output.table(chain.description().get("tokens").json(), "mint", "decimals", "program"));
      out.result(chain.description().json(), "Listening on " + chain.url());
      int status = chain.awaitEnd();
      if (status != 0) {
        throw new Refusal(ErrorCode.INTERNAL, "the local chain ended with status " + status);
      }
    }
  }
}
