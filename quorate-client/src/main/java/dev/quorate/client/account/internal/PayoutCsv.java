package dev.quorate.client.account.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.solana.SolanaAddress;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a payout file, however it was saved (docs/reference/formats.md). Every row that could be a
 * payment is either returned or refused by its number.
 */
public final class PayoutCsv {

  private static final Pattern TOTAL =
      Pattern.compile(
          "(?:grand |sub ?)?(?:totals?|sum|summe|gesamt|gesamtsumme|totale|totaal|somme|suma)(?:"
              + " (.+))?");
  private static final Pattern AMOUNT_AND_UNIT =
      Pattern.compile("(.*[0-9])\\h(\\p{Alpha}\\p{Alnum}+)");

  private final PayoutTable table;
  private final PayoutColumns columns;
  private final AddressBook book;
  private final List<PayoutRow> payments = new ArrayList<>();
  private int sinceLastTotal;

  private PayoutCsv(PayoutTable table, AddressBook book) {
    this.book = book;
    this.table = table;
    this.columns = table.columns();
  }

  /** At least one payment, in the file's order. A refusal's fact {@code row} is a bad row. */
  public static List<PayoutRow> read(byte[] file, DecimalMark stated) {
    BadRows badRows = new BadRows();
    List<PayoutRow> rows = read(file, stated, AddressBook.EMPTY, badRows);
    badRows.requireNone();
    return rows;
  }

  /** The rows that can be read. The caller adds its own findings to the others, and refuses all. */
  public static List<PayoutRow> read(
      byte[] file, DecimalMark stated, AddressBook book, BadRows badRows) {
    return new PayoutCsv(PayoutTable.read(file), book).payments(stated, badRows);
  }

  private List<PayoutRow> payments(DecimalMark stated, BadRows badRows) {
    List<CsvRow> rows = table.body().stream().filter(row -> !isRemark(row)).toList();
    boolean even = rows.stream().allMatch(row -> row.cells().size() == table.width());
    if (!even) {
      rows.forEach(this::requireCellsInPlace);
    }
    DecimalMark mark = stated == DecimalMark.AUTO ? markShownBy(rows) : stated;
    for (CsvRow row : rows) {
      boolean last = row.line() == rows.get(rows.size() - 1).line();
      try {
        if (!isLabelledTotal(row) && !(last && isBareTotal(row))) {
          payments.add(payment(row, mark));
        } else if (badRows.isEmpty()) {
          checkTotal(row, amount(row, mark));
        }
      } catch (Refusal fault) {
        badRows.add(row.line(), fault);
      }
    }
    if (payments.isEmpty() && badRows.isEmpty()) {
      throw Refusal.invalid("the file has a header, but no payments");
    }
    return List.copyOf(payments);
  }

  /** A comment, or a note beside the table, with nothing in it that could be paid. */
  private boolean isRemark(CsvRow row) {
    boolean aside = row.cell(columns.payee()).isEmpty() && row.cell(columns.amount()).isEmpty();
    boolean comment = row.cell(0).startsWith("#");
    return (aside || comment) && row.filled().size() == 1 && !row.hasAddress() && !row.hasNumber();
  }

  /** Without quotes, 12,50 is two cells, and the first alone would pass for the amount. */
  private void requireCellsInPlace(CsvRow row) {
    String amount = row.cell(columns.amount());
    String next = row.cell(columns.amount() + 1);
    if (table.separator() == ','
        && amount.matches("[0-9. ']+")
        && next.matches("[0-9][0-9.]*(\\h.*)?")) {
      throw row.refuse(
          "%s may be one amount that its comma split in two; put it in quotes, or give every row the header's columns"
              .formatted(Printable.quoted(amount + "," + next)));
    }
    int known = table.width() > 0 ? table.width() : columns.memo() + 1;
    if (row.cells().stream().skip(known).anyMatch(cell -> !cell.isEmpty())) {
      throw row.refuse(
          table.width() > 0
              ? "it has more cells than the header; put quotes round a cell that holds a separator"
              : "it has more than four cells; " + PayoutColumns.ADD_A_HEADER);
    }
  }

  /** One file has one mark, so an amount that shows it settles those that do not. */
  private DecimalMark markShownBy(List<CsvRow> rows) {
    DecimalMark mark = DecimalMark.AUTO;
    int shownAt = 0;
    for (CsvRow row : rows) {
      DecimalMark shown = Amounts.markShownBy(number(row));
      if (mark == DecimalMark.AUTO) {
        mark = shown;
        shownAt = row.line();
      } else if (shown != DecimalMark.AUTO && shown != mark) {
        throw row.refuse(
            "the amount %s is written for a decimal %s, but row %d for a decimal %s; use one throughout"
                .formatted(
                    Printable.quoted(number(row)),
                    Amounts.nameOf(shown),
                    shownAt,
                    Amounts.nameOf(mark)));
      }
    }
    return mark;
  }

  private PayoutRow payment(CsvRow row, DecimalMark mark) {
    String payee = row.cell(columns.payee()).replaceAll("\\h+", " ");
    if (payee.isEmpty()) {
      throw row.refuse("it has no payee; add one, or remove the row");
    }
    requireMemoIsNoFraction(row);
    BigDecimal amount = amount(row, mark);
    Optional<String> asset = asset(row);
    if (asset.isEmpty()) {
      requireNoAssetElsewhere(row);
    }
    return new PayoutRow(
        row.line(),
        payee,
        amount,
        asset,
        Optional.of(row.cell(columns.memo())).filter(memo -> !memo.isEmpty()));
  }

  /** Under a heading that is not known, it would be passed over for the payout's own asset. */
  private void requireNoAssetElsewhere(CsvRow row) {
    for (int column = 0; column < row.cells().size(); column++) {
      if (column != columns.payee() && namesAnAsset(row.cell(column))) {
        throw row.refuse(
            "%s could be its asset; name the asset in a column with the heading asset"
                .formatted(Printable.quoted(row.cell(column))));
      }
    }
  }

  private boolean namesAnAsset(String cell) {
    return CsvRow.namesAnAsset(cell)
        || book.entries().stream()
            .filter(entry -> entry.kind() == AddressBook.Kind.TOKEN)
            .anyMatch(
                token ->
                    cell.equals(token.name())
                        || cell.equals(new SolanaAddress(token.key()).toString()));
  }

  /** In a row that has no memo, the end of 12,50 or 1,500 would pass for one. */
  private void requireMemoIsNoFraction(CsvRow row) {
    String amount = row.cell(columns.amount());
    String memo = row.cell(columns.memo());
    if (table.separator() == ','
        && columns.memo() == columns.amount() + 1
        && amount.matches("[0-9]+")
        && memo.matches("[0-9]{1,2}|[0-9]{3}(\\.[0-9]+)?")) {
      throw row.refuse(
          "%s may be one amount that its comma split in two; put it in quotes, or if %s is a memo, write the amount as %s.0"
              .formatted(Printable.quoted(amount + "," + memo), memo, amount));
    }
  }

  private String number(CsvRow row) {
    Matcher withUnit = AMOUNT_AND_UNIT.matcher(row.cell(columns.amount()));
    return withUnit.matches() ? withUnit.group(1) : row.cell(columns.amount());
  }

  private BigDecimal amount(CsvRow row, DecimalMark mark) {
    if (number(row).isEmpty()) {
      throw row.refuse("it has no amount; add one, or remove the row");
    }
    try {
      return Amounts.typed(number(row), mark);
    } catch (Refusal unreadable) {
      throw row.refuse(unreadable.getMessage());
    }
  }

  /** From its own column, from after the amount, or from the amount's heading. All must agree. */
  private Optional<String> asset(CsvRow row) {
    Matcher withUnit = AMOUNT_AND_UNIT.matcher(row.cell(columns.amount()));
    List<String> named =
        Stream.of(
                row.cell(columns.asset()),
                withUnit.matches() ? withUnit.group(2) : "",
                columns.unit())
            .filter(name -> !name.isEmpty())
            .toList();
    for (String other : named) {
      if (!other.equalsIgnoreCase(named.get(0))) {
        throw row.refuse(
            "its asset is %s, but its amount is in %s"
                .formatted(Printable.quoted(named.get(0)), Printable.quoted(other)));
      }
    }
    return named.stream().findFirst();
  }

  /** "Total" and "Total USDC" are labels, but "Total Care" is a payee. */
  private boolean isLabelledTotal(CsvRow row) {
    String payee = row.cell(columns.payee());
    return payee.isEmpty()
        ? row.cells().stream().anyMatch(this::isTotalLabel)
        : isTotalLabel(payee);
  }

  private boolean isTotalLabel(String cell) {
    Matcher label = TOTAL.matcher(PayoutColumns.words(cell));
    return label.matches() && (label.group(1) == null || assetOfLabel(cell).isPresent());
  }

  private Optional<String> assetOfLabel(String cell) {
    String rest = PayoutColumns.words(cell).replaceFirst(TOTAL.pattern(), "$1");
    return payments.stream()
        .flatMap(payment -> payment.asset().stream())
        .filter(rest::equalsIgnoreCase)
        .findFirst();
  }

  /** What a spreadsheet's sum button leaves under a column. */
  private boolean isBareTotal(CsvRow row) {
    return payments.size() > 1 && row.filled().equals(List.of(row.cell(columns.amount())));
  }

  /** A total covers all the payments above it, or those since the total before it. */
  private void checkTotal(CsvRow row, BigDecimal total) {
    Optional<String> asset = asset(row).or(() -> assetOfLabel(row.cell(columns.payee())));
    BigDecimal all = sum(payments, asset);
    BigDecimal recent = sum(payments.subList(sinceLastTotal, payments.size()), asset);
    if (total.compareTo(all) != 0 && total.compareTo(recent) != 0) {
      throw row.refuse(
          "this reads as a total of %s, but the payments above it come to %s"
              .formatted(total.toPlainString(), all.toPlainString()));
    }
    sinceLastTotal = payments.size();
  }

  private static BigDecimal sum(List<PayoutRow> rows, Optional<String> asset) {
    return rows.stream()
        .filter(
            row -> asset.isEmpty() || asset.get().equalsIgnoreCase(row.asset().orElse(asset.get())))
        .map(PayoutRow::amount)
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
