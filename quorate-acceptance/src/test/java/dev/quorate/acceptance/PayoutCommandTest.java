package dev.quorate.acceptance;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.testbed.internal.ChainFault;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PayoutCommandTest extends TreasuryTest {
  private final List<SolanaAddress> payees =
      Stream.generate(TreasuryTest::newWallet).limit(200).toList();

  @Test
  void twoHundredRowsAreOneDecisionHoweverTheFileWasSaved() throws IOException {
    createTreasury("--threshold 2");
    SolanaAddress mint = chain.testTokens().get(1);
    run("add-token", "TEST %s" + TWO_KEYS, mint).ok();
    airdrop("30000 TEST").ok();
    write("plain.csv", "payee,amount,asset\n" + rows(200, "%s,%d.25,TEST\n"));
    write("german.csv", "\uFEFFEmpfänger;Betrag;Währung\r\n" + rows(200, "%s;%d,25;TEST\r\n"));
    write(
        "titled.csv",
        "March payroll,,\n,,\nWallet,Amount,Token\n" + rows(200, "\"%s\",\"%d.25\",TEST\n"));
    Files.writeString(
        folder.resolve("unicode.txt"),
        "\uFEFFpayee\tamount\tasset\r\n" + rows(200, "%s\t%d.25\tTEST\r\n"),
        UTF_16LE);

    for (String file : List.of("german.csv", "titled.csv", "unicode.txt")) {
      String shown = run("payout", file + " --key finance.key").fails(2, "--yes").err();
      assertThat(shown.lines().map(String::strip).filter(line -> line.startsWith("Pay ")))
          .containsExactlyElementsOf(
              rows(200, "%s %d\n")
                  .lines()
                  .map(row -> row.split(" ", -1))
                  .map(row -> "Pay %s.25 TEST (token %s) to %s".formatted(row[1], mint, row[0]))
                  .toList());
    }
    JsonNode proposed = run("payout", "plain.csv --key finance.key --yes --json").json();
    assertThat(proposed.at("/payments/199/row").asInt()).isEqualTo(201);
    assertThat(proposed.findValuesAsText("outcome")).hasSize(201).containsOnly("WAITING");

    String paid = runToTheEnd("approve", "2 --key ops.key --yes").ok().out();

    assertThat(paid).startsWith("NUMBER ").contains("Of 200 payments: 200 LANDED.");
    for (int i = 0; i < payees.size(); i++) {
      assertThat(tokensOf(payees.get(i), mint)).isEqualTo((i + 1) * 1_000_000L + 250_000);
      assertThat(paid)
          .containsPattern(payees.get(i) + " +- +" + (i + 1) + ".25 +TEST +\\d+ +LANDED");
    }
    assertThat(run("history", "--limit 1").ok().out())
        .contains("Transaction 2: LANDED", "200 LANDED");
    assertThat(run("history", "--csv payroll.csv").ok().out()).contains("payments: 200");
  }

  @Test
  void aBadRowIsNamedAndNothingIsProposed() throws IOException {
    createTreasury("--threshold 2");
    write(
        "ambiguous.csv", "payee;amount\n%s;2\n%s;1,250\n".formatted(payees.get(0), payees.get(1)));
    write("unknown.csv", "payee,amount,asset\n%s,2,DOGE\nnobody,1,SOL\n".formatted(payees.get(0)));

    assertThat(run("payout", "ambiguous.csv --asset SOL" + TWO_KEYS).fails(1, "row 3").err())
        .contains("\"1,250\" is ambiguous", "--decimal-mark");
    assertThat(run("payout", "unknown.csv" + TWO_KEYS).fails(1, "row 2").err()).contains("\nrow 3");
    run("payout", "absent.csv" + TWO_KEYS).fails(1, "absent.csv: no such file");
    assertNothingWasProposed();

    assertThat(
            run("payout", "ambiguous.csv --asset SOL --decimal-mark comma --key ops.key --yes")
                .ok()
                .err())
        .contains("Pay 1.25 SOL to " + payees.get(1));
  }

  @Test
  void onlyTheExpiredRowsAreRunAgain() throws IOException {
    createTreasury("--threshold 2");
    write("sol.csv", "payee,amount\n" + rows(30, "%s,0.%02d\n"));
    chain.add(ChainFault.drop());

    Program.Result expired = runAdvancing(200, "payout", "sol.csv --asset SOL" + TWO_KEYS);
    assertThat(expired.exit()).isEqualTo(1);
    assertThat(expired.out()).contains("30 EXPIRED", "account retry " + account + " 1");
    chain.clearFaults();

    runToTheEnd("retry", "2 --key ops.key --yes").ok();
    Program.Result partly = run("status", "1");
    assertThat(partly.exit()).isEqualTo(3);
    assertThat(partly.out()).containsPattern("Of 30 payments: \\d+ LANDED, \\d+ EXPIRED");

    Program.Result rest = runToTheEnd("retry", "1 --key ops.key --yes").ok();
    assertThat(rest.err()).contains("to " + payees.get(29)).doesNotContain("to " + payees.get(0));
    assertThat(rest.out()).contains("30 LANDED");
    for (int i = 0; i < 30; i++) {
      assertThat(lamportsOf(payees.get(i))).isEqualTo((i + 1) * 10_000_000L);
    }
  }

  @Test
  void theHistoryIsDatedAndItsExportKeepsTextAsText() throws IOException {
    createTreasury("--threshold 2");
    SolanaAddress payee = newWallet();
    run("add-payee", "@SUM(A1) %s" + TWO_KEYS, payee).ok();
    String id =
        runToTheEnd("pay", "0.5 SOL --to %s --memo =1+\"2\" --json" + TWO_KEYS, payee)
            .json()
            .get("transaction_id")
            .asText();
    run("pay", "7 SOL --to %s --key founder.key --yes", payee).ok();

    assertThat(run("history", "").ok().out())
        .containsPattern("^20\\d\\d-\\d\\d-\\d\\d \\d\\d:\\d\\d UTC  Transaction 3: WAITING")
        .containsSubsequence(
            "Proposed by founder.",
            "Transaction 2: LANDED",
            "Approved by finance, ops.",
            "/tx/" + id,
            "Transaction 1: EXECUTED");
    run("history", "--csv payments.csv").ok();
    assertThat(Files.readAllLines(folder.resolve("payments.csv")))
        .satisfiesExactly(
            header -> assertThat(header).startsWith("\uFEFF\"proposed_at\",\"executed_at\""),
            waiting -> assertThat(waiting).contains("\"WAITING\"", "\"7\",\"SOL\""),
            landed ->
                assertThat(landed)
                    .contains(
                        "\"LANDED\"", "\"'@SUM(A1)\"", "\"0.5\",\"SOL\"", "\"'=1+\"\"2\"\"\"", id));
    run("history", "--csv payments.csv").fails(1, "already exists");
    run("history", "--limit 0").fails(2, "at least 1");
  }

  /** The format is given each payee and its number, from 1. */
  private String rows(int count, String format) {
    return IntStream.range(0, count)
        .mapToObj(i -> format.formatted(payees.get(i), i + 1))
        .collect(Collectors.joining());
  }
}
