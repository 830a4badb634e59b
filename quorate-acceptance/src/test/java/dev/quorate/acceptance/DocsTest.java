package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the blocks marked {@code bash} and {@code java} in the docs, as they are written. */
@Tag("slow")
class DocsTest extends ProgramTest {
  private static String blocks(String page, String language) throws IOException {
    String text = Files.readString(Program.ROOT.resolve(page));
    List<String> blocks =
        Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
            .matcher(text)
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(blocks).isNotEmpty();
    return String.join("", blocks);
  }

  private String runPage(String page) throws IOException {
    Program.need("curl");
    Files.createSymbolicLink(temp.resolve("quorate"), Program.ROOT.resolve("quorate"));
    write(
        "page.sh",
        "trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n" + blocks(page, "bash"));
    return quorate.exec(List.of("bash", "-euo", "pipefail", "page.sh")).ok().out();
  }

  @Test
  void theFirstUpdateGuidePublishesVerifiesAndSignsWithCurl() throws IOException {
    assertThat(runPage("docs/guides/first-update.md"))
        .containsSubsequence(
            "Published epoch", "Valid: epoch", "UP: p = 0.62", "\"signatures\":[{\"pubkey\"");
  }

  @Test
  void theOracleGuidePublishesThroughIndependentAgents() throws IOException {
    assertThat(runPage("docs/guides/oracle.md"))
        .containsSubsequence("Published epoch", "keys of set 1");
  }

  @Test
  void theRotationGuidePlansARotationAndThenSkipsItsTimelock() throws IOException {
    assertThat(runPage("docs/guides/oracle-rotation.md"))
        .containsSubsequence(
            "Rotating: set 2",
            "PAUSED",
            "DEPRECATED (compromised)",
            "DEPRECATED (compromised)",
            "ACTIVE, signer set 2",
            "keys of set 2");
  }

  @Test
  void theFleetGuideSignsWithACosignerDown() throws IOException {
    Program.need("openssl");
    assertThat(runPage("docs/guides/fleet.md"))
        .containsSubsequence("3 up; 2 needed to sign", "\"signatures\":[{\"pubkey\"");
    assertThat(temp.resolve("coordinator/quorate.toml")).content().contains("share_mode = \"dkg\"");
  }

  @Test
  void theMintingGuideGoesFromKeysToAMint() throws IOException {
    Program.need("jq");
    Program.need("openssl");
    assertThat(runPage("docs/guides/minting.md"))
        .containsSubsequence(
            "foundation: 2 of 3",
            "can approve: 5",
            "Ok: MintConfigTx",
            "Signed: f1, f3",
            "Still needed: 3",
            "Ok: MintTx",
            "600 of 1000 minted");
  }

  @Test
  void theTreasuryGuideLandsAPaymentInSixCommandsAndGoesOn() throws IOException {
    Program.need("npm");
    String page = "docs/guides/treasury.md";
    String firstBlock = Files.readString(Program.ROOT.resolve(page)).split("```(bash)?\n", -1)[1];
    assertThat(firstBlock.replace("\\\n", "").lines())
        .hasSizeLessThanOrEqualTo(6)
        .allMatch(command -> command.matches("\\./quorate [^;|&$`]+&?"))
        .last(InstanceOfAssertFactories.STRING)
        .startsWith("./quorate account pay");

    assertThat(runPage(page))
        .containsSubsequence(
            "Any 2 of 3 voters",
            "Transaction 1: LANDED in a finalized block.",
            blocks(page, "text").replaceFirst(".*\n", ""),
            "Transaction 2: LANDED",
            "Transaction 5: LANDED",
            "987.5",
            "Of 2 payments: 2 LANDED.",
            "legal",
            "Proposed by finance.",
            "Wrote payments.csv, payments: 5");
  }

  @Test
  void theAccountCommandsPageGoesOneStepAtATime() throws IOException {
    Program.need("openssl");
    assertThat(runPage("docs/reference/account-commands.md"))
        .containsSubsequence(
            "2 of 3 voters",
            "Transaction 1 is ACTIVE",
            "Transaction 1 is APPROVED",
            "SIGNED by the vault",
            "proofs: 1",
            "Transaction 2 is EXECUTED");
  }

  @Test
  void theLocalChainPageGetsSolAndTokensAndAddsAFault() throws IOException {
    Program.need("npm");
    assertThat(runPage("docs/reference/local-chain.md"))
        .containsSubsequence("Gave 2.5 SOL", "\"value\":2000000000", "\"uiAmountString\":\"12.5\"")
        .doesNotContain("\"error\"");
  }

  @Test
  void theJavaGuideCompilesAndPublishes() throws IOException {
    Program.need("java");
    Files.createSymbolicLink(temp.resolve("quorate-cli"), Program.ROOT.resolve("quorate-cli"));
    write("Example.java", blocks("docs/guides/java-sdk.md", "java"));

    assertThat(runPage("docs/guides/java-sdk.md")).contains("BTC_USD accepted at sequence 1");
  }
}
