package dev.quorate.server.internal.keystore.pkcs11;

import static dev.quorate.server.internal.testing.Fixtures.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.internal.Hex;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdwardsPointTest {
  @ParameterizedTest
  @ValueSource(strings = {"d75a98", "042011", "041e11", "032100", "031e00"})
  void allThreeEncodingsGiveOneKeyHoweverItBegins(String beginning) {
    String key = beginning + "5a".repeat(29);
    for (String header : List.of("", "0420", "032100")) {
      assertThat(EdwardsPoint.decode(Hex.decode(header + key)).toHex()).isEqualTo(key);
    }
  }

  @ParameterizedTest
  @CsvSource({"'',0", "'',31", "04,32", "0320,32", "032101,32", "042100,32", "0439,57"})
  void anythingElseIsRefused(String header, int length) {
    assertRefused(
        ErrorCode.INVALID_KEY, () -> EdwardsPoint.decode(Hex.decode(header + "5a".repeat(length))));
  }
}
