package dev.quorate.bench.internal;

import dev.quorate.cli.internal.BenchCommand;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.WrongUsage;
import dev.quorate.core.internal.Printable;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** {@code quorate bench}: runs each part in turn, with nothing else of ours running. */
public final class Benchmarks implements BenchCommand.Suite {
  private enum Part {
    VERIFY(true, LibraryRuns::verify),
    FROST(true, LibraryRuns::frost),
    SIGN(true, SqliteRun::measure),
    FLEET(true, FleetRun::measure),
    POSTGRES(false, BackendRuns::postgres),
    SOFTHSM(false, BackendRuns::softHsm),
    ACCOUNT(false, AccountRun::measure),
    START(false, StartRun::measure);

    private final boolean givesRatios;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a static method.
    private final Consumer<Run> measure;

    Part(boolean givesRatios, Consumer<Run> measure) {
      this.givesRatios = givesRatios;
      this.measure = measure;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public void run(List<String> named, boolean quick, Output out) {
    List<Part> parts =
        named.isEmpty()
            ? Stream.of(Part.values()).filter(part -> part.givesRatios || !quick).toList()
            : named.stream().map(Benchmarks::partNamed).distinct().toList();
    Report report = new Report(quick);
    try {
      for (Part part : parts) {
        out.note("Measuring " + part.label() + "...");
        try (Run run = new Run(quick, report, out::note)) {
          run.unlessMissing(part.label(), () -> part.measure.accept(run));
        }
      }
    } finally {
      // A part that fails does not take the figures of those before it along.
      out.result(report.toJson(), report.toText());
    }
  }

  private static Part partNamed(String name) {
    return Stream.of(Part.values())
        .filter(part -> part.label().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new WrongUsage(
                    "there is no part %s; choose among %s"
                        .formatted(
                            Printable.quoted(name),
                            Stream.of(Part.values()).map(Part::label).toList())));
  }
}
