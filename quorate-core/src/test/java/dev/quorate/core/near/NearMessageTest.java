package dev.quorate.core.near;

import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Samples;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NearMessageTest {
  @ParameterizedTest
  @CsvSource({", 00", "'', 0100000000", "u, 010100000075"})
  void anAbsentAnEmptyAndASetCallbackEachHashAsNep413Says(String callback, String option) {
    String borsh = "9d010080" + "020000006869" + "07".repeat(32) + "0100000072" + option;

    assertThat(new NearMessage("hi", Samples.filled(7), "r", callback).digest())
        .isEqualTo(Bytes32.sha256(Hex.decode(borsh)));
  }

  @Test
  void halfOfASurrogatePairIsRefusedRatherThanSignedAsAQuestionMark() {
    NearMessage message =
        new NearMessage(String.valueOf(Character.MIN_HIGH_SURROGATE), Bytes32.ZERO, "r", null);

    assertRefused(ErrorCode.INVALID_INPUT, message::digest);
  }
}
