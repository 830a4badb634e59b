package dev.quorate.cli.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.List;
import java.util.ServiceLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The benchmarks are a module of their own, so that no release carries JMH. */
@Command(
    name = "bench",
    description = "Measure speed beside baselines and other implementations. Needs a checkout.")
public final class BenchCommand implements Runnable {
  @Option(names = "--quick", description = "The ratios alone, in under 3 minutes.")
  private boolean quick;

  @Option(
      names = "--only",
      paramLabel = "PART",
      split = ",",
      description = "Some of: verify, frost, sign, fleet, postgres, softhsm, account, start.")
  private List<String> parts = List.of();

  @Mixin private Output out;

  /** What the benchmark module provides. */
  public interface Suite {
    /** With no parts named, all of them. */
    void run(List<String> parts, boolean quick, Output out);
  }

  @Override
  public void run() {
    ServiceLoader.load(Suite.class)
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.NOT_FOUND,
                    "this build has no benchmarks; run ./quorate bench in a checkout of the"
                        + " source"))
        .run(parts, quick, out);
  }
}
