package dev.quorate.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.quorate.core.Refusal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  @ParameterizedTest
  @CsvSource({
    "2026-01-31 12:00:00+00:00, 2026-01-31T12:00:00Z",
    "2026-01-31t12:00:00z, 2026-01-31T12:00:00Z",
    "2026-01-31T12:00:00+0000, 2026-01-31T12:00:00Z",
    "2026-01-31 13:00:00.25+01, 2026-01-31T12:00:00.250Z",
    "2026-01-31 07:00 -0500, 2026-01-31T12:00:00Z",
    "2026-01-31 12:00:00 UTC, 2026-01-31T12:00:00Z",
    "2026-12-21, 2026-12-21T00:00:00Z",
    "20261221, 2026-12-21T00:00:00Z",
    "4102444800, 2100-01-01T00:00:00Z",
    "4102444800001, 2100-01-01T00:00:00.001Z",
    "0, 1970-01-01T00:00:00Z"
  })
  void aMomentIsReadAsMeant(String text, String meant) {
    assertThat(Times.parseInstant(text)).hasToString(meant);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-01-31 12:00:00, needs its zone",
    "2026-02-30, no such date",
    "20261321, no such date",
    "2026-01-31T12:00+25:00, no such date",
    "2026, expected",
    "21122026, no such date",
    "202612211200, expected",
    "1797728893000000, expected",
    "01/02/2026, expected"
  })
  void anyOtherIsRefused(String text, String cause) {
    assertThatExceptionOfType(Refusal.class)
        .isThrownBy(() -> Times.parseInstant(text))
        .withMessageContaining(cause);
  }
}
