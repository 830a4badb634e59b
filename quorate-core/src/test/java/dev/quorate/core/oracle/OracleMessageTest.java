package dev.quorate.core.oracle;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.privateKey;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class OracleMessageTest {
  @Test
  void reproducesTheWorkedExample() {
    Bytes32 bundleHash = BundleContent.hashOf("abc".getBytes(US_ASCII));
    OracleMessage message =
        new OracleMessage(
            new MarketId("SPORTS_NBA_LAL_BOS_2026_01_04"),
            U64.of(42),
            bundleHash,
            new SignerSetId(1),
            U64.of(999));

    assertThat(bundleHash)
        .hasToString("2b68d2a66fc85a6f2bdb85e77ffbb9b70734fde6e008db2b86df775bbf496a74");
    assertThat(Commitment.hashOf(bundleHash, filled(0x22)))
        .hasToString("509fbba8d84985e9b7f61cc5d70b92b7b97d71247d63fe72fc22c4143c1f64c4");
    assertThat(message.digest())
        .hasToString("4afe4f36f07173d71a4e6b7e6bcb1e161207f01962adb0159b19995f3208d78b");
    assertThat(privateKey(1).sign(message))
        .hasToString(
            "d843c87365ee0c809042edc3a4eb224755982475e0e12697c7d25f36a278375b"
                + "d631a2b351d5238bb1ad2f6767ff6c8377076aaf4ac0c036f759f3b5f0e53500");
  }

  @Property(seed = "7", tries = 500)
  void hashesEveryFieldAtItsFullWidth(
      @ForAll long epoch,
      @ForAll @LongRange(min = 1, max = 0xFFFF_FFFFL) long set,
      @ForAll long sequence) {
    Assume.that(sequence != 0);
    ByteBuffer expected = ByteBuffer.allocate(68 + 7).order(ByteOrder.LITTLE_ENDIAN);
    expected.put("M0CLUB_ORACLE_V1BTC_USD".getBytes(US_ASCII)).putLong(epoch);
    expected.put(filled(9).toBytes()).putInt((int) set).putLong(sequence);

    OracleMessage message =
        new OracleMessage(
            BTC, U64.fromBits(epoch), filled(9), new SignerSetId(set), U64.fromBits(sequence));

    assertThat(message.signedBytes()).isEqualTo(Bytes32.sha256(expected.array()).toBytes());
  }

  /** The values would run into each other if written as text or without their leading zeros. */
  @Test
  void noTwoMessagesShareADigest() {
    List<Bytes32> digests = new ArrayList<>();
    long[] numbers = {1, 2, 3, 12, 23, '2', 0x0100, 0x0332};
    for (String market : List.of("BTC_", "BTC_1", "BTC_12")) {
      for (long epoch : numbers) {
        for (long set : numbers) {
          for (long sequence : numbers) {
            digests.add(
                new OracleMessage(
                        new MarketId(market),
                        U64.of(epoch),
                        Bytes32.ZERO,
                        new SignerSetId(set),
                        U64.of(sequence))
                    .digest());
          }
        }
      }
    }
    assertThat(digests).doesNotHaveDuplicates();
  }

  @Test
  void sequencesAndSetIdsStartAtOne() {
    assertRefused(
        INVALID_INPUT,
        () -> new OracleMessage(BTC, U64.ZERO, Bytes32.ZERO, new SignerSetId(1), U64.ZERO));
    assertRefused(INVALID_INPUT, () -> new SignerSetId(0));
    assertRefused(INVALID_INPUT, () -> new SignerSetId(1L << 32));
  }

  @Test
  void onlyTheRegistryTrimsAndUpperCasesAMarketId() {
    assertThat(MarketId.normalize(" btc_usd\n")).isEqualTo(BTC);
    assertRefused(INVALID_INPUT, () -> new MarketId("btc_usd"));
    assertRefused(INVALID_INPUT, () -> new MarketId("BTC_USD\n"));
  }

  @Test
  void refusesMarketIdsOutsideTheAlphabetOrLength() {
    for (String text : List.of("", "BTC-USD", "BTC USD", "bıtcoın", "ß", "A".repeat(65))) {
      assertRefused(INVALID_INPUT, () -> MarketId.normalize(text));
    }
  }
}
