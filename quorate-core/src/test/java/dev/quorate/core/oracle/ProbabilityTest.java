package dev.quorate.core.oracle;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProbabilityTest {
  @ParameterizedTest
  @CsvSource({
    "0,0",
    "1,1000000000",
    "0.0000000005,0",
    "0.00000000050000000001,1",
    "0.0000000015,2",
    "0.0000000025,2",
    "0.1234567885,123456788",
    "0.1234567895,123456790",
    "0.9999999995,1000000000",
    "1e-999999999,0"
  })
  void scalesToBillionthsWithTiesToEven(BigDecimal value, long billionths) {
    assertThat(Probability.of(value).billionths()).isEqualTo(billionths);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-0.0000000001", "1.0000000001", "1e999999999"})
  void refusesAValueOutsideZeroToOneBeforeRounding(BigDecimal value) {
    assertRefused(INVALID_INPUT, () -> Probability.of(value));
  }

  @Property(seed = "8")
  void survivesBeingWrittenAsADecimal(@ForAll @LongRange(max = 1_000_000_000) long billionths) {
    assertThat(Probability.of(new Probability(billionths).toDecimal()).billionths())
        .isEqualTo(billionths);
  }
}
