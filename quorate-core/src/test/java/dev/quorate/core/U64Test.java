package dev.quorate.core;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class U64Test {
  @ParameterizedTest
  @ValueSource(strings = {"0", "9007199254740993", "9223372036854775808", "18446744073709551615"})
  void staysExactOverTheWholeRange(String text) {
    assertThat(U64.parse(text)).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-1",
        "1.5",
        "18446744073709551616",
        "100000000000000000000",
        "",
        " 1",
        "+1",
        "1e3",
        "0x1",
        "١"
      })
  void refusesAnythingButAWholeNumberInRange(String text) {
    assertRefused(INVALID_INPUT, () -> U64.parse(text));
  }

  @Test
  void refusesANegativeLong() {
    assertRefused(INVALID_INPUT, () -> U64.of(-1));
  }

  @Test
  void neverWrapsAround() {
    assertThat(U64.MAX.plus(U64.of(1))).isEmpty();
    assertThat(U64.MAX.plus(U64.ZERO)).contains(U64.MAX);
    assertThat(U64.parse("18446744073709551614").saturatingPlus(5)).isEqualTo(U64.MAX);
  }

  @Property(seed = "1")
  void comparesAndAddsAsUnboundedIntegersDo(@ForAll long leftBits, @ForAll long rightBits) {
    BigInteger left = new BigInteger(Long.toUnsignedString(leftBits));
    BigInteger right = new BigInteger(Long.toUnsignedString(rightBits));
    U64 first = U64.parse(left.toString());
    U64 second = U64.parse(right.toString());

    assertThat(Integer.signum(first.compareTo(second))).isEqualTo(left.compareTo(right));
    assertThat(first.max(second)).hasToString(left.max(right).toString());
    assertThat(first.plus(second).map(U64::toString))
        .isEqualTo(
            Optional.of(left.add(right))
                .filter(sum -> sum.bitLength() <= 64)
                .map(BigInteger::toString));
  }
}
