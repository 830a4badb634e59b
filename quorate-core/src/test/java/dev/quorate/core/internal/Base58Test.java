package dev.quorate.core.internal;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Base58Test {
  @ParameterizedTest
  @CsvSource({"'',''", "00,1", "0000,11", "39,z", "3a,21", "ff,5Q", "000d24,1211"})
  void writesDigitsInBase58AndAOneForEachLeadingZero(String hex, String text) {
    assertThat(Base58.encode(HexFormat.of().parseHex(hex))).isEqualTo(text);
    assertThat(Base58.decode(text)).isEqualTo(HexFormat.of().parseHex(hex));
  }

  @Property(seed = "6")
  void decodesWhatItEncodes(
      @ForAll @IntRange(max = 4) int zeros, @ForAll @Size(max = 64) byte[] rest) {
    byte[] bytes = ByteBuffer.allocate(zeros + rest.length).put(zeros, rest).array();
    assertThat(Base58.decode(Base58.encode(bytes))).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "O", "I", "l", " ", "é"})
  void refusesOtherCharactersWithoutQuotingTheInput(String character) {
    assertThat(assertRefused(INVALID_INPUT, () -> Base58.decode("Secret" + character)))
        .hasMessageNotContaining("Secret");
  }

  @Test
  void refusesTextTooLongToDecodeQuickly() {
    assertRefused(INVALID_INPUT, () -> Base58.decode("z".repeat(1 << 20)));
  }
}
