package dev.quorate.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.io.internal.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
  void theReadmePublishesVerifiesAndSignsWithCurl() throws IOException {
    assertThat(runPage("README.md"))
        .containsSubsequence(
            "Published epoch", "Valid: epoch", "UP: p = 0.62", "\"signatures\":[{\"pubkey\"");
  }

  @Test
  void theOraclePageRunsIndependentAgentsAndRotatesThem() throws IOException {
    assertThat(runPage("docs/reference/oracle.md"))
        .containsSubsequence(
            "Published epoch",
            "keys of set 1",
            "Rotating: set 2",
            "PAUSED",
            "DEPRECATED (compromised)",
            "ACTIVE, signer set 2",
            "keys of set 2");
  }

  @Test
  void theMintingPageGoesFromKeysToAMint() throws IOException {
    Program.need("jq");
    Program.need("openssl");
    assertThat(runPage("docs/reference/minting.md"))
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
  void theAccountsPageGoesFromKeysToAPayment() throws IOException {
    Program.need("openssl");
    assertThat(runPage("docs/reference/accounts.md"))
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
        .containsSubsequence("\"value\":2000000000", "\"uiAmountString\":\"12.5\"")
        .doesNotContain("\"error\"");
  }

  @Test
  void theSdkExampleCompilesAndPublishes() throws IOException {
    serveDev();
    write("forecast.json", FORECAST);
    write("Example.java", blocks("docs/guides/java-sdk.md", "java"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Program.Result result =
        quorate.exec(
            List.of(
                java,
                "-cp",
                Program.ROOT.resolve("quorate-cli/target/lib") + "/*",
                "Example.java",
                "dev/admin.toml",
                "dev/admin.toml"));

    assertThat(result.ok().out()).contains("BTC_USD accepted at sequence 1");
  }

  @Test
  void everyErrorCodeIsDocumentedAndEveryLinkLeadsSomewhere() throws IOException {
    String server = Files.readString(Program.ROOT.resolve("docs/reference/server.md"));
    assertThat(ErrorCode.values())
        .allSatisfy(code -> assertThat(server).contains("`" + code.wireName() + "`"));

    for (Path page :
        Stream.concat(
                Stream.of(Program.ROOT.resolve("README.md")),
                DurableFiles.list(Program.ROOT.resolve("docs"), ".md").stream())
            .toList()) {
      Pattern.compile("]\\((?!https?:|#)([^)#]+)")
          .matcher(Files.readString(page))
          .results()
          .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }
  }
}
