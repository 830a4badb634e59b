package dev.quorate.client.oracle;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static dev.quorate.core.ErrorCode.INVALID_BUNDLE;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.INVALID_KEY;
import static dev.quorate.core.ErrorCode.INVALID_QUORUM;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.SavedAs;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.BundleContent;
import dev.quorate.core.oracle.BundleItem;
import dev.quorate.core.oracle.Explanation;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.Probability;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Approval;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.replay.ReplayGuard;
import dev.quorate.core.replay.ReplayStrategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OracleFilesTest {
  private static final String CONTENT =
      """
      {"items": [{
        "market_id": "BTC_USD", "epoch_id": 18446744073709551615,
        "window_start_ms": "9007199254740993", "window_end_ms": 9007199254740995,
        "outcome_id": "UP", "p": 0.6200000005, "ci_low": "0.0000000015", "ci_high": 1,
        "risk_score": 7, "quality_flags": 4294967295, "model_id": "m", "model_version": "2",
        "explanations": [{"kind": "note", "text": "why"}], "features_hash": "0x%s"
      }]}
      """
          .formatted("AB".repeat(32));

  private final Ed25519PrivateKey key =
      Ed25519PrivateKey.fromSeed(SecretBytes.consume(new byte[32]));
  private final Ed25519PublicKey otherKey = Ed25519PublicKey.fromHex("58" + "66".repeat(31));
  private final BundleContent content =
      BundleContent.of(
          U64.of(9007199254740993L),
          List.of(
              new BundleItem(
                  new MarketId("BTC_USD"),
                  U64.MAX,
                  U64.of(9007199254740993L),
                  U64.of(9007199254740995L),
                  "UP",
                  new Probability(620_000_000),
                  new Probability(2),
                  new Probability(1_000_000_000),
                  7,
                  0xFFFF_FFFFL,
                  "m",
                  "2",
                  List.of(new Explanation(Explanation.Kind.NOTE, "why")),
                  Bytes32.fromHex("ab".repeat(32)))));
  private final SignerSet set =
      new SignerSet(
          new SignerSetId(0xFFFF_FFFFL),
          Quorum.of(1, List.of(key.publicKey(), otherKey)),
          SequencePolicy.PER_MARKET,
          new ReplayGuard(ReplayStrategy.WINDOW, 8),
          SignerSet.Status.DEPRECATED,
          true,
          Set.of(otherKey),
          new SignerSet.PendingChange(Quorum.of(2, List.of(key.publicKey(), otherKey)), 1234));
  private final Bundle bundle =
      new Bundle(
          content,
          set.id(),
          U64.MAX,
          List.of(
              new Approval(
                  key.publicKey(),
                  key.sign(
                      new OracleMessage(
                          content.market(), content.epoch(), content.hash(), set.id(), U64.MAX)))));

  private Path file;

  @BeforeEach
  void chooseFile(@TempDir Path folder) {
    file = folder.resolve("input");
  }

  @ParameterizedTest
  @EnumSource
  void readsEachKindOfFileExactlyHoweverItWasSaved(SavedAs style) throws IOException {
    assertThat(OracleFiles.readContent(style.write(file, CONTENT))).isEqualTo(content);
    assertThat(OracleFiles.readBundle(style.write(file, OracleFiles.toJson(bundle))))
        .isEqualTo(bundle);
    assertThat(OracleFiles.readSignerSet(style.write(file, OracleFiles.toJson(set))))
        .isEqualTo(set);
  }

  @Test
  void readsABinaryBundleButNotATruncatedOne() throws IOException {
    assertThat(OracleFiles.readBundle(Files.write(file, bundle.toBytes()))).isEqualTo(bundle);
    assertRefused(
        INVALID_BUNDLE,
        () -> OracleFiles.readBundle(Files.write(file, Arrays.copyOf(bundle.toBytes(), 100))));
  }

  @Test
  void writesU64AsDecimalStrings() {
    assertThat(OracleFiles.toJson(bundle))
        .contains(
            "\"sequence\": \"18446744073709551615\"", "\"epoch_id\": \"18446744073709551615\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "risk_score"                      | "risk"                        | risk
          "BTC_USD"                         | "btc_usd"                     | market_id
          18446744073709551615              | "2026-01-04"                  | epoch_id
          "epoch_id": 18446744073709551615, | ''                            | epoch_id
          0.6200000005                      | 1.5                           | items[0].p
          "ci_high": 1                      | "ci_high": 0.5                | ci_high
          4294967295                        | 4294967296                    | quality_flags
          "note"                            | "rumour"                      | kind
          "why"                             | "naïve"                       | ASCII
          {"items"                          | {"schema_version": 2, "items" | schema_version
          """)
  void refusesBadContentAndNamesTheFileAndField(String good, String bad, String field) {
    Refusal refusal =
        assertRefused(INVALID_INPUT, () -> OracleFiles.readContent(edited(CONTENT, good, bad)));
    assertThat(refusal).hasMessageContainingAll(file.toString(), field);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "p": 0.62     | "p": 0.63                   | BUNDLE_HASH_MISMATCH
          "bundle_hash" | "extra": 1, "bundle_hash"   | INVALID_INPUT
          "p": 0.62     | "p": 0.62, "p": 0.63        | INVALID_INPUT
          """)
  void refusesAnEditedBundle(String good, String bad, ErrorCode code) {
    assertRefused(
        code, () -> OracleFiles.readBundle(edited(OracleFiles.toJson(bundle), good, bad)));
  }

  @Test
  void saysSoWhenUnsignedContentIsGivenAsABundle() {
    assertThat(
            assertRefused(
                INVALID_INPUT, () -> OracleFiles.readBundle(Files.writeString(file, CONTENT))))
        .hasMessageContaining("unsigned");
  }

  @Test
  void aSignerSetFromAFileIsCheckedAsAtEnrolment() {
    assertBadSet(INVALID_KEY, otherKey.toHex(), "01" + "00".repeat(31));
    assertBadSet(
        INVALID_QUORUM, otherKey.toHex(), key.publicKey().toHex().toUpperCase(Locale.ROOT));
    assertBadSet(INVALID_QUORUM, "\"min_signatures\": 1", "\"min_signatures\": 0");
    assertBadSet(INVALID_INPUT, "\"sig_scheme\": 0", "\"sig_scheme\": 1");
  }

  private void assertBadSet(ErrorCode code, String good, String bad) {
    assertRefused(
        code, () -> OracleFiles.readSignerSet(edited(OracleFiles.toJson(set), good, bad)));
  }

  private Path edited(String text, String good, String bad) throws IOException {
    return Files.writeString(file, text.replace(good, bad));
  }
}
