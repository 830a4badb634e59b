package dev.quorate.cli.internal;

import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Backoff;
import java.nio.file.Files;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** For the commands that are typed just after a server or the local chain was started. */
public final class Startup {
  @Option(
      names = "--wait",
      paramLabel = "DURATION",
      defaultValue = "1m",
      description =
          "How long to wait for what is still starting on this machine (default:"
              + " ${DEFAULT-VALUE}).")
  private Duration patience;

  /** Only for one that is named by its folder. Any other is asked once, by the command itself. */
  public void awaitServer(Remote remote, Output out) {
    remote
        .adminProfile()
        .ifPresent(
            profile ->
                await(
                    "the server",
                    out,
                    () -> {
                      // A development server writes it once it listens.
                      if (Files.notExists(profile)) {
                        throw new Refusal(
                            ErrorCode.UNREACHABLE,
                            "there is no " + profile + "; is the server running?");
                      }
                      Transports.to(remote.endpoint()).get("/healthz", Function.identity());
                    }));
  }

  void await(String what, Output out, Runnable probe) {
    AtomicBoolean said = new AtomicBoolean();
    Backoff.retry(
        patience,
        refusal -> refusal.code().isTransient(),
        refusal -> {
          if (!said.getAndSet(true)) {
            out.note("Waiting for " + what + " to start: " + refusal.getMessage());
          }
        },
        () -> {
          probe.run();
          return what;
        });
  }
}
