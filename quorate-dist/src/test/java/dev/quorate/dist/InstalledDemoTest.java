package dev.quorate.dist;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.TxPrefix;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.io.internal.Json;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** One run of the whole demo, from the unpacked archive, with only a JRE. */
class InstalledDemoTest extends ReleaseTest {
  private static final String ED25519_KEY_PREFIX = "302a300506032b6570032100";

  private static Shell.Result demo;

  @Test
  void everyStoryIsTold() {
    assertThat(Json.parse(demo().out()).fieldNames())
        .toIterable()
        .containsExactly("oracle", "mint", "threshold", "fleet", "account");
  }

  @Test
  void theThresholdDemoTellsItsStoryAndPrintsASignatureThatTheJdkAccepts()
      throws GeneralSecurityException {
    JsonNode json = resultOf("threshold");

    Function<String, byte[]> field = name -> HexFormat.of().parseHex(json.get(name).asText());
    byte[] key = HexFormat.of().parseHex(ED25519_KEY_PREFIX + json.get("public_key").asText());
    Signature jdk = Signature.getInstance("Ed25519");
    jdk.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(key)));
    jdk.update(field.apply("message"));
    assertThat(jdk.verify(field.apply("signature"))).isTrue();
    assertThat(narration())
        .containsSubsequence(
            "SIGNED a transfer",
            "batch",
            "NEP-461",
            "NEP-413",
            "Prompts since logging in: 0",
            "REFUSED (session_exhausted)",
            "Recovered",
            "SIGNED",
            "AddKey",
            "REFUSED (key_revoked)",
            "SIGNED")
        .doesNotContain("WARN");
  }

  @Test
  void theMintDemoTellsItsStory() {
    JsonNode json = resultOf("mint");

    MintTransaction tx =
        MintTransaction.fromProtobuf(
            TxPrefix.Kind.MINT_TX, HexFormat.of().parseHex(json.get("tx_protobuf").asText()));
    assertThat(
            Quorum.fromProtobuf(HexFormat.of().parseHex(json.get("signer_set_protobuf").asText()))
                .match(tx.prefix(), tx.signatures()))
        .hasSize(5);
    assertThat(narration())
        .containsSubsequence(
            "InvalidSignerSet",
            "ACCEPTED in block 1",
            "Merged",
            "ACCEPTED in block 2",
            "NonceAlreadyUsed",
            "AmountExceedsMintLimit",
            "NoMatchingMintConfig",
            "600 of 1000");
  }

  @Test
  void theAccountDemoExecutesWithFiveKindsOfSignerAndThenThroughASessionKey() {
    JsonNode json = resultOf("account");

    SolanaTransaction signed =
        SolanaTransaction.fromBytes(
            HexFormat.of().parseHex(json.get("solana_transaction").asText()));
    Ed25519PublicKey vault = Ed25519PublicKey.fromBytes(Base58.decode(json.get("vault").asText()));
    assertThat(vault.hasSigned(signed, signed.signatures().get(0))).isTrue();
    assertThat(narration())
        .containsSubsequence(
            "NATIVE",
            "P256_WEBAUTHN",
            "P256_NATIVE",
            "SECP256K1",
            "ED25519_EXTERNAL",
            "Pay 1.5 SOL",
            "REFUSED (quorum_not_met)",
            "EXECUTED",
            "REFUSED (stale_nonce)",
            "session key",
            "5 of 5: APPROVED",
            "EXECUTED")
        .doesNotContain("WARN");
  }

  private JsonNode resultOf(String story) {
    return Json.parse(demo().out()).get(story);
  }

  private String narration() {
    return demo().err();
  }

  private Shell.Result demo() {
    synchronized (InstalledDemoTest.class) {
      if (demo == null) {
        demo = release.bareMachine(temp).run("quorate demo --json");
      }
      return demo.ok();
    }
  }
}
