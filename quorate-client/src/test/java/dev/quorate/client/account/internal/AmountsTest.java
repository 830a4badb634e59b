package dev.quorate.client.account.internal;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmountsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          12.5                 | AUTO  | 12.5
          12,50                | AUTO  | 12.5
          1200                 | AUTO  | 1200
          +.5                  | AUTO  | 0.5
          0,125                | AUTO  | 0.125
          1234.567             | AUTO  | 1234.567
          1.2340               | AUTO  | 1.234
          1,234.5              | AUTO  | 1234.5
          1.234,5              | AUTO  | 1234.5
          1.234.567            | AUTO  | 1234567
          1\u202f234,567       | AUTO  | 1234.567
          1\u2019234.50        | AUTO  | 1234.5
          12,34,567.8          | AUTO  | 1234567.8
          1,234                | POINT | 1234
          1,234                | COMMA | 1.234
          1.234                | COMMA | 1234
          18446744073.709551615 | AUTO | 18446744073.709551615
          """)
  void readsExactly(String text, DecimalMark mark, String expected) {
    assertThat(Amounts.typed(text, mark).toPlainString()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1,234       | AUTO  | Write 1234 or 1,2340
          100.000     | AUTO  | ambiguous
          12,5        | POINT | not written with a decimal point
          12.5        | COMMA | not written with a decimal comma
          1.23457E+11 | AUTO  | scientific
          -5          | AUTO  | negative
          (5.00)      | AUTO  | negative
          0,00        | AUTO  | zero
          $5          | AUTO  | currency sign
          1,23,4      | AUTO  | not a number
          1 23        | AUTO  | not a number
          1,234 567   | AUTO  | not a number
          12k         | AUTO  | not a number
          5%          | AUTO  | not a number
          .           | AUTO  | not a number
          ""          | AUTO  | not a number
          """)
  void refusesWithTheCause(String text, DecimalMark mark, String cause) {
    assertThat(assertRefused(INVALID_INPUT, () -> Amounts.typed(text, mark)))
        .hasMessageContainingAll('"' + text + '"', cause);
  }
}
