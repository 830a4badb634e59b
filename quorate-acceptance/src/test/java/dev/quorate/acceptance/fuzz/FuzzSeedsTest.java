package dev.quorate.acceptance.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the fuzz targets in working order. No fuzzer runs here. */
class FuzzSeedsTest {
  @ParameterizedTest
  @MethodSource("dev.quorate.acceptance.fuzz.Target#all")
  void everySeedIsAcceptedAndPassesItsOracle(Target<?> target) {
    assertThat(target.seeds()).isNotEmpty().allMatch(target::check);
  }

  @Test
  void anotherExceptionOrAnotherEncodingIsAFinding() {
    Target<Byte> careless =
        Target.canonical("first-byte", List.of(), bytes -> bytes[0], first -> new byte[] {first});

    assertThat(careless.check(new byte[1])).isTrue();
    assertThatThrownBy(() -> careless.check(new byte[0]))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> careless.check(new byte[2])).isInstanceOf(AssertionError.class);
  }
}
