package dev.quorate.client.account.internal;

import static dev.quorate.client.ClientAssertions.assertRefused;
import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.SavedAs;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.crypto.Bytes32;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these files, @ stands for an address. */
class PayoutCsvTest {
  private static final String ADDRESS = "4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi";
  private static final String GERMAN =
      "Auszahlungen März;;\nEmpfänger;Betrag;Memo\n@;1.234,50;Büro €\ncafé;7;\nSumme;1.241,50;\n";

  @ParameterizedTest
  @EnumSource
  void everyEncodingGivesTheSameRows(SavedAs style, @TempDir Path folder) throws IOException {
    Path file = style.write(folder.resolve("payout.csv"), GERMAN.replace("@", ADDRESS));

    assertThat(brief(PayoutCsv.read(Files.readAllBytes(file), DecimalMark.AUTO)))
        .containsExactly("@ 1234.5 - Büro €", "café 7 - -");
  }

  @Test
  void readsWindows1252() {
    byte[] file = GERMAN.replace("@", ADDRESS).getBytes(Charset.forName("windows-1252"));

    assertThat(brief(PayoutCsv.read(file, DecimalMark.AUTO)))
        .containsExactly("@ 1234.5 - Büro €", "café 7 - -");
  }

  @Test
  void anotherCodePageOrDamagedUtf8IsNotGuessed() {
    byte[] damaged = "café,1,SOL,x".getBytes(UTF_8);
    damaged[damaged.length - 1] = (byte) 0xe9;

    for (byte[] file : List.of("ops,1,SOL,аренда".getBytes(Charset.forName("cp1251")), damaged)) {
      assertThat(assertRefused(INVALID_INPUT, () -> PayoutCsv.read(file, DecimalMark.AUTO)))
          .hasMessageContaining("save the file as UTF-8");
    }
  }

  @Test
  void aPaymentIsNotTakenForAHeader() {
    assertThat(brief(read("wallet,5,SOL,payout\nops,7,SOL,9")))
        .containsExactly("wallet 5 SOL payout", "ops 7 SOL 9");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "payee,amount\n@,1234.5\nops,7",
        "@,1234.5\rops,7\r",
        "1234,5;@\n7;ops",
        "@;1234,5\nops;7,0",
        "Payouts of March 2026\n\n@\t1234.5\nops\t7\n",
        "sep=;\nTo;Value\n@;1 234,50\nops;7",
        "\"Payouts, March\"\nFrom,2026-03-01\n,\nAmount,Wallet address\n\"1,234.50\",@\n7,ops",
        "Name,Wallet,Amount,Amount (USD)\nSol,@,1234.5,9\nb,ops,7,9",
        "No,Name,Address,Amount,Total\n1,a,@,1234.5,9\n2,b,ops,7,9",
        "\t\tpayee\tamount\n\t\t\"@\"\t1234.5\n\t\tops\t7",
        "payee, amount\n\u00a0@ , \"1,234.5\"\nops,=\"7\"\n",
        "payee,amount\n@,1234.5\n\uFEFFpayee,amount\nops,7\n",
        "payee,amount\n@,1234.5\nSubtotal,1234.5\nops,7\nSubtotal,7\nGrand total:,1241.5",
        "payee,amount\n@,1234.5\nops,7\n,1241.5",
        "name,wallet,amount\na,@,1234.5\nb,ops,7\nTOTAL,,1241.5",
        "payee,amount,other\n@,1234.5,\"two\nlines\"\n# checked\nops,7,\n,,see the invoices\n\u001a"
      })
  void everyLayoutGivesTheSameRows(String file) {
    assertThat(brief(read(file))).containsExactly("@ 1234.5 - -", "ops 7 - -");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@,5,USDC,rent",
        "Note,Token,Recipient,Amount\nrent,USDC,@,5",
        "token_type,token_address,receiver,amount,memo\nspl,USDC,@,5,rent",
        "payee,Amount (USDC),memo\n@,5,rent",
        "payee,amount,token,Amount (SOL),network,memo\n@,5,USDC,0.03,SOL,rent",
        "payee,USDC amount,memo\n@,5,rent",
        "payee,amount,memo\n@,5 USDC,rent\nTotal USDC,5,"
      })
  void theAssetIsFoundWhereverItIsNamed(String file) {
    assertThat(brief(read(file))).containsExactly("@ 5 USDC rent");
  }

  @Test
  void rowsKeepTheirLinesInTheFile() {
    assertThat(read("sep=,\r\nTitle\r\n\r\npayee,amount,memo\r\n@,1,\"a\r\nb\"\r\n\r\nops,2,"))
        .extracting(PayoutRow::line)
        .containsExactly(5, 8);
  }

  @Test
  void anotherRowOrTheOptionSettlesAnAmbiguousAmount() {
    assertThat(brief(read("@;1,234\nops;0,5"))).startsWith("@ 1.234 - -");
    assertThat(brief(read("@;1,234\nops;0.5"))).startsWith("@ 1234 - -");
    assertThat(brief(PayoutCsv.read("ops;1,234".getBytes(UTF_8), DecimalMark.POINT)))
        .containsExactly("ops 1234 - -");
  }

  @Test
  void aPayeeOrMemoMayMentionATotal() {
    assertThat(brief(read("payee,amount,memo\n@,5,total\nTotal Care,5,")))
        .containsExactly("@ 5 - total", "Total Care 5 - -");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("payee;amount\n@;5\nops;1,234", 3, "\"1,234\" is ambiguous"),
        Arguments.of("payee,amount\n@,1.234", 2, "Write 1234 or 1.2340"),
        Arguments.of("payee;amount\n@;10,000", 2, "Write 10000 or 10, or"),
        Arguments.of("payee;amount\n@;1.250", 2, "Write 1250 or 1.25, or"),
        Arguments.of("@;1.5\nops;2,5", 2, "but row 1"),
        Arguments.of("payee,amount\n@,1E+11", 2, "scientific"),
        Arguments.of("@,-5\nops,1", 1, "negative"),
        Arguments.of("@,5\nops,0", 2, "zero"),
        Arguments.of("payee,amount\n@,12,50", 2, "split in two"),
        Arguments.of("payee,amount,memo\n@,1,234\nops,5", 2, "split in two"),
        Arguments.of("@,1,234.50", 1, "split in two"),
        Arguments.of("payee,amount,memo\n@,5,rent, March", 2, "more cells"),
        Arguments.of("payee,amount\n@,\nops,1", 2, "no amount"),
        Arguments.of("payee,amount\n,5\nops,1", 2, "no payee"),
        Arguments.of("payee,amount\n@,5\n,5", 3, "no payee"),
        Arguments.of("payee,amount\n@,5\nops", 3, "no amount"),
        Arguments.of("@\nops,5", 1, "cannot tell"),
        Arguments.of("finance\nops,5", 1, "without an amount"),
        Arguments.of("finance 12.5\n@,5", 1, "cannot tell"),
        Arguments.of("@,5O\nops,5", 1, "cannot tell"),
        Arguments.of("ops,5\npayee,amount\n@,1", 1, "above the header"),
        Arguments.of("@;5\npayee,amount\nops,1", 1, "above the header"),
        Arguments.of("payee,amount\n@,5\nops,7\nTotal,13", 4, "come to 12"),
        Arguments.of("payee,amount\n@,5\nops,7\n,13", 4, "come to 12"),
        Arguments.of("payee,amount,memo\n@,5,\"rent\nops,7,x", 2, "quot"),
        Arguments.of("payee,amount,memo\n@,5,\"rent\nops,7,x\"\n", 2, "quot"),
        Arguments.of("wallet,to,amount\n@,@,5", 1, "could be the payee"),
        Arguments.of("payee,amount,amount\n@,5,6", 1, "could be the amount"),
        Arguments.of("wallet,Amount,Amount (SOL)\n@,1500,10.2", 1, "could be the amount"),
        Arguments.of("wallet,USDC,Amount\n@,1620,1500", 1, "could be the amount"),
        Arguments.of("wallet;Betrag;Bezahlt in\n@;900;USDC", 2, "\"USDC\" could be its asset"),
        Arguments.of("payee,amount,asset,\n@,1,USDC,\nops,2,,SOL", 3, "could be its asset"),
        Arguments.of("payee,amount,memo\n@,5,rent\nops,12,50", 3, "write the amount as 12.0"),
        Arguments.of("payee,amount,memo\n@,1,500", 2, "its comma split in two"),
        Arguments.of("payee,lamports\n@,5", 1, "put a header"),
        Arguments.of("payee,Amount ($),asset\n@,5,SOL", 2, "its amount is in \"$\""));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultIsRefusedWithItsRow(String file, int row, String cause) {
    Refusal refusal = assertRefused(INVALID_INPUT, () -> read(file));

    assertThat(refusal).hasMessageStartingWith("row " + row + ": ").hasMessageContaining(cause);
    assertThat(refusal.facts()).containsEntry("row", Integer.toString(row));
  }

  @Test
  void aShortNumberIsAMemoBesideAnAmountThatShowsItsDecimalPoint() {
    assertThat(read("payee,amount,memo\n@,12.0,50\nops,7,1041"))
        .extracting(row -> row.memo().orElseThrow())
        .containsExactly("50", "1041");
  }

  @Test
  void aSymbolFromTheBookUnderAnUnknownHeadingIsNotPassedOver() {
    AddressBook book =
        AddressBook.EMPTY.with(new AddressBook.Entry(AddressBook.Kind.TOKEN, Bytes32.ZERO, "ACME"));
    BadRows badRows = new BadRows();

    PayoutCsv.read(
        "payee;amount;paid in\nops;9;ACME".getBytes(UTF_8), DecimalMark.AUTO, book, badRows);

    assertThat(assertRefused(INVALID_INPUT, badRows::requireNone))
        .hasMessageContaining("\"ACME\" could be its asset");
  }

  @Test
  void severalFaultsAreNamedAtOnce() {
    Refusal refusal = assertRefused(INVALID_INPUT, () -> read("@,1\n" + "ops,0\n".repeat(7)));

    assertThat(refusal).hasMessageContainingAll("row 2: ", "row 4: ", "And 4 more");
    assertThat(refusal.facts()).containsEntry("row", "2").containsKeys("row_2", "row_8");
  }

  @Test
  void whatIsNoPayoutFileIsRefused() {
    assertThat(assertRefused(INVALID_INPUT, () -> read(""))).hasMessageContaining("no payments");
    assertThat(assertRefused(INVALID_INPUT, () -> read("payee,amount\n")))
        .hasMessageContaining("no payments");
    assertThat(assertRefused(INVALID_INPUT, () -> read("PK\3\4\24\0\0\0")))
        .hasMessageContaining("save it as CSV");
    assertThat(assertRefused(INVALID_INPUT, () -> read("ops,1\n".repeat(10_001))))
        .hasMessageContaining("at most 10000 rows");
    assertRefused(ErrorCode.TOO_LARGE, () -> read("ops,1\n".repeat(200_000)));
  }

  private static List<PayoutRow> read(String file) {
    return PayoutCsv.read(file.replace("@", ADDRESS).getBytes(UTF_8), DecimalMark.AUTO);
  }

  private static List<String> brief(List<PayoutRow> rows) {
    return rows.stream()
        .map(
            row ->
                String.join(
                    " ",
                    row.payee().replace(ADDRESS, "@"),
                    row.amount().toPlainString(),
                    row.asset().orElse("-"),
                    row.memo().orElse("-")))
        .toList();
  }
}
