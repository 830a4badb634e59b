package dev.quorate.acceptance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Refusal;
import dev.quorate.server.internal.threshold.fleet.GrantTargets;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A parser, and what must hold for any input.
 *
 * @param seeds inputs from our own encoders, all of which the parser accepts
 * @param parser may throw a {@link Refusal}, and nothing else
 * @param oracle checks what was accepted against the input, and may throw nothing
 */
public record Target<T>(
    String name, List<byte[]> seeds, Function<byte[], T> parser, BiConsumer<byte[], T> oracle) {

  /** For a format in which each value has one encoding. */
  static <T> Target<T> canonical(
      String name, List<T> samples, Function<byte[], T> parser, Function<T, byte[]> encoder) {
    return new Target<>(
        name,
        samples.stream().map(encoder).toList(),
        parser,
        (input, value) -> assertThat(encoder.apply(value)).isEqualTo(input));
  }

  /** For a format with several encodings of a value: ours must read back as the same value. */
  static <T> Target<T> stable(
      String name, List<T> samples, Function<byte[], T> parser, Function<T, byte[]> encoder) {
    return new Target<>(
        name,
        samples.stream().map(encoder).toList(),
        parser,
        (input, value) -> assertThat(parser.apply(encoder.apply(value))).isEqualTo(value));
  }

  static List<Target<?>> all() {
    return Stream.of(
            OracleTargets.all(),
            SolanaTargets.all(),
            WordsTargets.all(),
            AccountTargets.all(),
            MintTargets.all(),
            KeyTargets.all(),
            TextTargets.all(),
            PayoutTargets.all(),
            GrantTargets.all())
        .flatMap(List::stream)
        .toList();
  }

  /** Whether the input was accepted. Anything thrown is a finding. */
  boolean check(byte[] input) {
    T value;
    try {
      value = parser.apply(input.clone());
    } catch (Refusal refusal) {
      assertThat(refusal.code().httpStatus()).as("the input is blamed").isLessThan(500);
      assertPrintable(refusal.getMessage());
      return false;
    }
    oracle.accept(input, value);
    return true;
  }

  /** An input must not be able to write escape codes or lines to a terminal or a log. */
  static void assertPrintable(String text) {
    assertThat(text.chars().noneMatch(Character::isISOControl)).as("printable: %s", text).isTrue();
  }

  @Override
  public String toString() {
    return name;
  }
}
