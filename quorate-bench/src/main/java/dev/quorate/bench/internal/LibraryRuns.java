package dev.quorate.bench.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The library under JMH, beside the JDK and the other FROST implementations. */
final class LibraryRuns {
  private LibraryRuns() {}

  static void verify(Run run) {
    double ours = time(run, "verify.quorate_us", VerifyBenchmark.class, "quorate", null);
    double jdk = time(run, "verify.jdk_us", VerifyBenchmark.class, "jdk", null);
    run.report().ratio(Ratio.VERIFY_VS_JDK, jdk / ours);
  }

  static void frost(Run run) {
    Report report = run.report();
    double ours = time(run, "frost.2_of_2_us", FrostBenchmark.class, "sign", "2/2");
    run.unlessMissing(
        "frost-ed25519",
        () ->
            report.ratio(
                Ratio.FROST_VS_RUST, ours / report.figure("frost.rust_us", Peer.RUST.time(run))));
    run.unlessMissing(
        "@noble/curves",
        () ->
            report.ratio(
                Ratio.FROST_VS_NOBLE,
                report.figure("frost.noble_us", Peer.NOBLE.time(run)) / ours));
    if (!run.isQuick()) {
      time(run, "frost.7_of_10_us", FrostBenchmark.class, "sign", "7/10");
      time(run, "frost.67_of_100_us", FrostBenchmark.class, "sign", "67/100");
      time(run, "dkg.2_of_3_us", FrostBenchmark.class, "generateKey", "2/3");
      time(run, "dkg.7_of_10_us", FrostBenchmark.class, "generateKey", "7/10");
    }
  }

  /** The median of the rounds' means, in microseconds, from a JVM of its own. */
  private static double time(
      Run run, String figure, Class<?> type, String method, @Nullable String shape) {
    Rounds rounds = Rounds.of(run);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(type.getName() + "." + method) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .jvmArgs("-Xmx256m")
            .warmupIterations(rounds.warmUp())
            .warmupTime(TimeValue.milliseconds(rounds.milliseconds()))
            .measurementIterations(rounds.measured())
            .measurementTime(TimeValue.milliseconds(rounds.milliseconds()))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    if (shape != null) {
      options.param("shape", shape);
    }
    try {
      return run.report()
          .figure(
              figure,
              new Runner(options.build())
                  .runSingle()
                  .getPrimaryResult()
                  .getStatistics()
                  .getPercentile(50));
    } catch (RunnerException e) {
      throw new Refusal(ErrorCode.INTERNAL, "JMH could not measure " + figure, e);
    }
  }
}
