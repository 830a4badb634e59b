package dev.quorate.acceptance.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.client.account.internal.Amounts;
import dev.quorate.client.account.internal.DecimalMark;
import dev.quorate.client.account.internal.PayoutCsv;
import dev.quorate.client.account.internal.PayoutRow;
import dev.quorate.core.internal.Base58;
import dev.quorate.io.internal.InputFiles;
import java.util.List;
import java.util.stream.Collectors;

/** Payout files and their amounts. */
final class PayoutTargets {
  private static final String ADDRESS = Base58.encode(Seeds.key(1).toBytes());

  private PayoutTargets() {}

  static List<Target<?>> all() {
    return List.of(
        new Target<>(
            "payout",
            List.of(
                Seeds.utf8(ADDRESS + ",12.5\nops,7,SOL,\"a, \"\"b\"\"\"\n"),
                Seeds.utf8("payee,Amount (SOL),memo\r\n" + ADDRESS + ",\"1,234.5\",\"a\nb\"\r\n"),
                ("sep=;\nMarch\nBetrag;Wallet\n1.234,5;" + ADDRESS + "\n7;ops\n1241,5;Total\n")
                    .getBytes(UTF_16)),
            input -> PayoutCsv.read(input, DecimalMark.AUTO),
            PayoutTargets::eachRowComesFromItsLines),
        new Target<>(
            "amount",
            List.of(Seeds.utf8("1,234.50"), Seeds.utf8("1 234,5")),
            input -> Amounts.typed(new String(input, UTF_8), DecimalMark.AUTO),
            (input, amount) -> {
              assertThat(amount).isPositive();
              assertThat(significantDigits(amount.toPlainString()))
                  .isEqualTo(significantDigits(new String(input, UTF_8)));
            }));
  }

  private static void eachRowComesFromItsLines(byte[] input, List<PayoutRow> rows) {
    String text = InputFiles.decodeSpreadsheet(input);
    assertThat(rows).isNotEmpty().extracting(PayoutRow::line).isSorted().doesNotHaveDuplicates();
    for (PayoutRow row : rows) {
      assertThat(row.payee()).isNotEmpty();
      assertThat(row.amount()).isPositive();
      assertThat(
              text.lines()
                  .skip(row.line() - 1L)
                  .collect(Collectors.joining())
                  .replaceAll("[^0-9]", ""))
          .contains(significantDigits(row.amount().toPlainString()));
    }
  }

  private static String significantDigits(String text) {
    return text.replaceAll("[^0-9]", "").replaceAll("^0+|0+$", "");
  }
}
