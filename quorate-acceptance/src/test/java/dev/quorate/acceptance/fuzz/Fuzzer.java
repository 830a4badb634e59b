package dev.quorate.acceptance.fuzz;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.List;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What {@code scripts/fuzz} runs. Its name keeps it out of {@code mvn verify}, where Jazzer's agent
 * would instrument every other test in the JVM.
 */
final class Fuzzer {
  private static final Target<?> TARGET = named(System.getProperty("quorate.fuzz", ""));

  /** Prints the targets' names. */
  static final class Names {
    private Names() {}

    public static void main(String[] arguments) {
      Target.all().forEach(System.out::println);
    }
  }

  static List<byte[]> seeds() {
    return TARGET.seeds();
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "")
  void fuzz(byte[] input) {
    TARGET.check(input == null ? new byte[0] : input);
  }

  private static Target<?> named(String name) {
    return Target.all().stream()
        .filter(target -> target.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no fuzz target is named " + name));
  }
}
