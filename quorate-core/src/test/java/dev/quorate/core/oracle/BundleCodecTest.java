package dev.quorate.core.oracle;

import static dev.quorate.core.ErrorCode.BUNDLE_HASH_MISMATCH;
import static dev.quorate.core.ErrorCode.INVALID_BUNDLE;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.content;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.signed;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.quorum.Approval;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BundleCodecTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String HEADER = "0100" + "11".repeat(32) + "0807060504030201";

  /** One item, written out from the specification. Each line is a field's name and its bytes. */
  private static final String ITEM =
      """
      market 0300 425443
      epoch_kind 00
      epoch 2a00000000000000
      text_epoch 0000
      window_start e803000000000000
      window_end d007000000000000
      outcome 0200 5550
      p 0065cd1d
      ci_low 01000000
      ci_high 00ca9a3b
      risk_score 1027
      quality_flags 01000080
      model_id 0100 6d
      model_version 0200 7631
      explanations 0300 00 0100 75 01 0100 64 02 0000
      features 01 %s
      """
          .formatted("33".repeat(32));

  private static final String APPROVAL = "44".repeat(32) + "55".repeat(64);
  private static final String TRAILER = "feffffff" + "ffffffffffffffff" + "0100" + APPROVAL;

  private static final BundleContent CONTENT =
      new BundleContent(
          filled(0x11),
          U64.of(0x0102030405060708L),
          List.of(
              new BundleItem(
                  new MarketId("BTC"),
                  U64.of(42),
                  U64.of(1000),
                  U64.of(2000),
                  "UP",
                  new Probability(500_000_000),
                  new Probability(1),
                  new Probability(1_000_000_000),
                  10_000,
                  0x8000_0001L,
                  "m",
                  "v1",
                  List.of(
                      new Explanation(Explanation.Kind.URL, "u"),
                      new Explanation(Explanation.Kind.DOC, "d"),
                      new Explanation(Explanation.Kind.NOTE, "")),
                  filled(0x33))));

  private static final Bundle BUNDLE =
      new Bundle(
          CONTENT,
          new SignerSetId(0xFFFF_FFFEL),
          U64.MAX,
          List.of(
              new Approval(
                  Ed25519PublicKey.fromHex("44".repeat(32)),
                  Ed25519Signature.fromHex("55".repeat(64)))));

  @Test
  void contentHasTheSpecifiedLayout() {
    assertThat(CONTENT.toBytes()).isEqualTo(encoded(ITEM));
    assertThat(BundleContent.fromBytes(encoded(ITEM))).isEqualTo(CONTENT);
  }

  @Test
  void aBundleHasTheSpecifiedLayout() {
    assertThat(BUNDLE.toBytes()).isEqualTo(encodedBundle("00" + "0000"));
    assertThat(Bundle.fromBytes(encodedBundle("00" + "0000"))).isEqualTo(BUNDLE);
  }

  @Test
  void anAbsentFeaturesHashIsWrittenAsZeros() {
    byte[] bytes = encoded(itemWith("features", "00".repeat(33)));
    BundleContent content = BundleContent.fromBytes(bytes);

    assertThat(content.items().get(0).featuresHash()).isNull();
    assertThat(content.toBytes()).isEqualTo(bytes);
  }

  @Test
  void refusesEveryTruncationAndATrailingByte() {
    assertOnlyTheWholeIsRead(CONTENT.toBytes(), BundleContent::fromBytes);
    assertOnlyTheWholeIsRead(BUNDLE.toBytes(), Bundle::fromBytes);
  }

  @ParameterizedTest
  @CsvSource({"epoch_kind,01", "text_epoch,0100 37", "explanations,0100 03 0000"})
  void refusesTextEpochsAndUnknownKinds(String field, String hex) {
    assertMalformed(encoded(itemWith(field, hex)));
  }

  @ParameterizedTest
  @CsvSource({"00,33", "02,33", "02,00"})
  void refusesAFeaturesHashThatIsNeitherPresentNorZero(String flag, String filler) {
    assertMalformed(encoded(itemWith("features", flag + filler.repeat(32))));
  }

  @ParameterizedTest
  @CsvSource({
    "market,0300 627463",
    "market,0000",
    "outcome,0200 7570",
    "outcome,0000",
    "window_start,d107000000000000",
    "p,00000000",
    "ci_high,ff64cd1d",
    "ci_high,01ca9a3b",
    "risk_score,1127",
    "model_id,0200 c3a9",
    "explanations,0100 02 0100 80"
  })
  void refusesAFieldOutsideItsRange(String field, String hex) {
    assertRefused(INVALID_INPUT, () -> BundleContent.fromBytes(encoded(itemWith(field, hex))));
  }

  @ParameterizedTest
  @CsvSource({"outcome,0200 5551", "window_start,e903000000000000", "window_end,d107000000000000"})
  void readsItemsOnlyInSortedOrder(String field, String larger) {
    String later = itemWith(field, larger);

    assertThat(BundleContent.fromBytes(encoded(ITEM, later)).items()).hasSize(2);
    assertMalformed(encoded(later, ITEM));
  }

  @Test
  void refusesItemsThatAreMissingRepeatedOrOfAnotherMarketOrEpoch() {
    String later = itemWith("outcome", "0200 5551");

    assertMalformed(encoded());
    assertMalformed(encoded(ITEM, ITEM));
    assertMalformed(encoded(itemWith("market", "0100 41"), later));
    assertMalformed(encoded(itemWith("epoch", "0100000000000000"), later));
  }

  @Test
  void refusesAnotherSchemaVersion() {
    byte[] bytes = encoded(ITEM);
    bytes[0] = 2;
    assertMalformed(bytes);
  }

  @Test
  void refusesAHugeItemCountWithoutAllocatingForIt() {
    assertMalformed(HEX.parseHex(HEADER + "ffffffff"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"010000", "000100", "000080"})
  void refusesAnotherSchemeAndReservedFlags(String schemeAndFlags) {
    assertRefused(INVALID_BUNDLE, () -> Bundle.fromBytes(encodedBundle(schemeAndFlags)));
  }

  @Test
  void refusesContentThatDiffersFromItsStatedHash() {
    byte[] bytes = BUNDLE.toBytes();
    bytes[2] ^= 1;
    assertRefused(BUNDLE_HASH_MISMATCH, () -> Bundle.fromBytes(bytes));
  }

  @Test
  void whateverIsReadIsWrittenBackUnchanged() {
    byte[] original = encoded(ITEM);
    for (int bit = 0; bit < 8 * original.length; bit++) {
      byte[] changed = original.clone();
      changed[bit / 8] ^= (byte) (1 << (bit % 8));
      try {
        assertThat(BundleContent.fromBytes(changed).toBytes()).isEqualTo(changed);
      } catch (Refusal refusal) {
        assertThat(refusal.code()).isIn(INVALID_BUNDLE, INVALID_INPUT);
      }
    }
  }

  @Property(seed = "9", tries = 50)
  void theOrderOfInputDoesNotChangeTheBytes(
      @ForAll @Size(min = 1, max = 8)
          Set<@CharRange(from = 'A', to = 'Z') @StringLength(min = 1, max = 64) String> outcomes) {
    BundleContent given = content(BTC, 7, outcomes.toArray(String[]::new));
    BundleContent reversed =
        content(BTC, 7, outcomes.stream().sorted(Comparator.reverseOrder()).toArray(String[]::new));
    Bundle bundle = signed(given, 1, 1);

    assertThat(reversed.toBytes()).isEqualTo(given.toBytes());
    assertThat(given.items()).map(BundleItem::outcomeId).isSorted();
    assertThat(Bundle.fromBytes(bundle.toBytes())).isEqualTo(bundle);
  }

  private static String itemWith(String field, String hex) {
    return ITEM.replaceFirst("(?m)^" + field + " .*", field + " " + hex);
  }

  private static byte[] encoded(String... items) {
    String fields = String.join("", items).replaceAll("(?m)^\\w+|\\s", "");
    return HEX.parseHex(HEADER + "%02x000000".formatted(items.length) + fields);
  }

  private static byte[] encodedBundle(String schemeAndFlags) {
    String content = HEX.formatHex(encoded(ITEM));
    String domain = HEX.formatHex("M0_BUNDLE_CONTENT_V1".getBytes(US_ASCII));
    return HEX.parseHex(
        content + Bytes32.sha256(HEX.parseHex(domain + content)) + TRAILER + schemeAndFlags);
  }

  private static void assertMalformed(byte[] content) {
    assertRefused(INVALID_BUNDLE, () -> BundleContent.fromBytes(content));
  }

  private static void assertOnlyTheWholeIsRead(byte[] whole, Consumer<byte[]> reader) {
    IntStream.rangeClosed(0, whole.length + 1)
        .filter(length -> length != whole.length)
        .forEach(
            length ->
                assertRefused(INVALID_BUNDLE, () -> reader.accept(Arrays.copyOf(whole, length))));
  }
}
