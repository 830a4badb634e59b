package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.Endpoint;
import dev.quorate.client.internal.Value;
import dev.quorate.client.oracle.internal.SignJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.Hex;
import dev.quorate.core.mint.MintTransaction;
import dev.quorate.core.mint.TxPrefix;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.quorum.Quorum;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.server.internal.testing.Api;
import dev.quorate.server.internal.testing.EnrolledUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemoTest extends ProgramTest {
  @Test
  void theOracleDemoTellsItsStoryAndPrintsSignaturesThatVerify() throws IOException {
    Program.Result result = quorate.run("demo oracle --json");

    Value json = Value.of(result.json());
    OracleMessage message =
        new OracleMessage(
            SignJson.marketId(json.get("market_id")),
            json.get("epoch_id").u64(),
            json.get("bundle_hash").bytes32(),
            SignJson.setId(json.get("signer_set_id")),
            json.get("sequence").u64());
    assertThat(SignJson.readApprovals(json.get("signatures")))
        .hasSize(2)
        .allMatch(each -> each.key().hasSigned(message, each.signature()));
    assertThat(result.err())
        .containsSubsequence(
            "ACCEPTED",
            "REFUSED (sequence_conflict)",
            "REFUSED (sequence_replayed)",
            "REFUSED (invalid_signature)",
            "Kill agent-a",
            "ACCEPTED",
            "REFUSED (signer_set_deprecated)",
            "keys of set 2",
            "ACCEPTED",
            "intact")
        .doesNotContain("WARN");
    try (Stream<Path> left = Files.list(temp)) {
      assertThat(left).noneMatch(path -> path.getFileName().toString().startsWith("quorate-demo"));
    }
  }

  @Test
  void theThresholdDemoTellsItsStoryAndPrintsASignatureThatTheJdkAccepts() {
    Program.Result result = quorate.run("demo threshold --json");

    Function<String, byte[]> field = name -> Hex.decode(result.json().get(name).asText());
    assertThat(
            EnrolledUser.jdkAccepts(
                field.apply("public_key"), field.apply("message"), field.apply("signature")))
        .isTrue();
    assertThat(result.err())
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
    Program.Result result = quorate.run("demo mint --json");

    MintTransaction tx =
        MintTransaction.fromProtobuf(
            TxPrefix.Kind.MINT_TX, Hex.decode(result.json().get("tx_protobuf").asText()));
    assertThat(
            Quorum.fromProtobuf(Hex.decode(result.json().get("signer_set_protobuf").asText()))
                .match(tx.prefix(), tx.signatures()))
        .hasSize(5);
    assertThat(result.err())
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
    Program.Result result = quorate.run("demo account --json");

    SolanaTransaction signed =
        SolanaTransaction.fromBytes(Hex.decode(result.json().get("solana_transaction").asText()));
    Ed25519PublicKey vault =
        Ed25519PublicKey.fromBytes(Base58.decode(result.json().get("vault").asText()));
    assertThat(vault.hasSigned(signed, signed.signatures().get(0))).isTrue();
    assertThat(result.err())
        .containsSubsequence(
            "NATIVE",
            "P256_WEBAUTHN",
            "P256_NATIVE",
            "SECP256K1",
            "ED25519_EXTERNAL",
            "send 1.5 SOL",
            "REFUSED (quorum_not_met)",
            "EXECUTED",
            "REFUSED (stale_nonce)",
            "session key",
            "5 of 5: APPROVED",
            "EXECUTED")
        .doesNotContain("WARN");
  }

  @Test
  void theServedDemoPrintsALinkToAConsoleThatNoOtherSiteCanScriptOrFrame() throws IOException {
    Program.need("npm");
    String link = quorate.start("demo --serve").inputReader(UTF_8).readLine();

    assertThat(link)
        .as(Files.readString(temp.resolve("stderr.log")))
        .matches("http://localhost:\\d+/#/join/.+");
    Api stranger = new Api(Endpoint.of(link.replaceFirst("/#.*", "")));
    String offer = "{\"invitation\":\"" + link.replaceFirst(".*/", "") + "\"}";
    assertThat(stranger.post("/v1/people/offer", offer).ok().json().get("name").asText())
        .isEqualTo("visitor");
    assertThat(
            stranger
                .get("/")
                .ok()
                .raw()
                .headers()
                .firstValue("Content-Security-Policy")
                .orElseThrow())
        .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'");
    stranger.get("/v1/accounts").refused(ErrorCode.UNAUTHORIZED);
  }
}
