package dev.quorate.client.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Hex;
import dev.quorate.io.internal.InputFiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A payout file's shape: its separator, its columns, and the rows below its title and header.
 *
 * @param width how many cells the header has, or 0 without one
 */
record PayoutTable(char separator, PayoutColumns columns, int width, List<CsvRow> body) {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_TITLE_ROWS = 50;

  // A comma comes last, since it also stands inside amounts.
  private static final String SEPARATORS = "\t;|,";
  private static final Pattern SEPARATOR_LINE =
      Pattern.compile("(?i)\"?sep=([\t;|,])\"?[\t;|, ]*(?=\n)");

  // A title may end in a year.
  private static final Pattern ENDS_IN_AMOUNT =
      Pattern.compile("[\\h;,|][0-9][0-9.,]{0,40}(?<!20[0-9]{2})$");

  private record Split(char separator, List<CsvRow> rows, int headerAt) {
    static Split of(String text, char separator) {
      List<CsvRow> rows = CsvRow.split(text, separator);
      return new Split(
          separator,
          rows,
          IntStream.range(0, Math.min(rows.size(), MAX_TITLE_ROWS + 1))
              .filter(at -> PayoutColumns.isHeader(rows.get(at)))
              .findFirst()
              .orElse(-1));
    }

    long fit() {
      return headerAt >= 0
          ? Long.MAX_VALUE - headerAt
          : rows.stream().filter(row -> row.filled().size() > 1 && row.hasNumber()).count();
    }
  }

  static PayoutTable read(byte[] file) {
    Split split = split(decode(file));
    split.rows.forEach(row -> requireNoRowInsideQuotes(row, split.separator));
    return split.headerAt >= 0 ? withHeader(split) : withoutHeader(split);
  }

  private static String decode(byte[] file) {
    if (file.length > MAX_BYTES) {
      throw new Refusal(ErrorCode.TOO_LARGE, "a payout file is limited to 1 MiB");
    }
    // The first bytes of a ZIP file, as .xlsx and .ods are, and of an .xls file.
    if (Hex.encode(Arrays.copyOf(file, 4)).matches("504b0304|d0cf11e0")) {
      throw Refusal.invalid("this is a spreadsheet's own format; save it as CSV");
    }
    String text = InputFiles.decodeSpreadsheet(file);
    if (text.indexOf('\0') >= 0) {
      throw Refusal.invalid("the file holds a zero byte, so it is not plain text; save it as CSV");
    }
    // Old Windows tools end a file with Ctrl-Z.
    return text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text;
  }

  private static Split split(String text) {
    Matcher stated = SEPARATOR_LINE.matcher(text);
    if (stated.lookingAt()) {
      return Split.of(text.substring(stated.end()), stated.group(1).charAt(0));
    }
    List<Split> splits = new ArrayList<>();
    List<Refusal> failures = new ArrayList<>();
    for (int i = 0; i < SEPARATORS.length(); i++) {
      try {
        splits.add(Split.of(text, SEPARATORS.charAt(i)));
      } catch (Refusal failure) {
        failures.add(failure);
      }
    }
    // Of equals, max keeps the first.
    Optional<Split> best = splits.stream().max(Comparator.comparingLong(Split::fit));
    if (!failures.isEmpty() && best.map(Split::fit).orElse(0L) == 0) {
      throw failures.get(failures.size() - 1);
    }
    return best.orElseThrow();
  }

  private static PayoutTable withHeader(Split split) {
    CsvRow header = split.rows.get(split.headerAt);
    // Files that were joined repeat their header.
    List<CsvRow> body =
        split.rows.stream()
            .skip(split.headerAt)
            .filter(row -> !row.cells().equals(header.cells()))
            .toList();
    PayoutColumns columns = PayoutColumns.fromHeader(header, body);
    for (CsvRow title : split.rows.subList(0, split.headerAt)) {
      boolean fitsTheColumns =
          !title.cell(columns.payee()).isEmpty() && CsvRow.isNumber(title.cell(columns.amount()));
      if (fitsTheColumns
          || (title.hasAddress() && title.hasNumber())
          || startsWithAddress(title.cell(columns.payee()))) {
        throw title.refuse(
            "this could be a payment, but it is above the header; move it down or remove it");
      }
    }
    return new PayoutTable(split.separator, columns, header.cells().size(), body);
  }

  private static PayoutTable withoutHeader(Split split) {
    List<CsvRow> body = split.rows.stream().dropWhile(PayoutTable::isLoneText).toList();
    if (body.isEmpty()) {
      throw Refusal.invalid(
          "the file has no payments; each row needs a payee and an amount, with a comma, a"
              + " semicolon or a tab between them");
    }
    // Among payees that are names, a title looks just like a name that lacks its amount.
    if (body.size() < split.rows.size() && !body.get(0).hasAddress()) {
      throw split
          .rows
          .get(0)
          .refuse("this is a title, or a payee without an amount; " + PayoutColumns.ADD_A_HEADER);
    }
    return new PayoutTable(
        split.separator, PayoutColumns.fromFirstPayment(body.get(0), body), 0, body);
  }

  private static boolean isLoneText(CsvRow row) {
    return row.filled().size() == 1
        && !row.hasAddress()
        && !row.hasNumber()
        && !ENDS_IN_AMOUNT.matcher(row.filled().get(0)).find();
  }

  private static boolean startsWithAddress(String cell) {
    return CsvRow.holdsAddress(cell.split("[^0-9A-Za-z]", 2)[0]);
  }

  /** A quotation mark that is left open swallows the rows after it. */
  private static void requireNoRowInsideQuotes(CsvRow row, char separator) {
    for (String cell : row.cells()) {
      for (String line : cell.lines().skip(1).toList()) {
        List<String> parts = List.of(line.split(Pattern.quote(String.valueOf(separator)), -1));
        CsvRow inner =
            new CsvRow(
                row.line(), parts.stream().map(part -> part.replace("\"", "").strip()).toList());
        if (parts.size() > 1 && (inner.hasNumber() || inner.hasAddress())) {
          throw row.refuse(
              "a quoted cell runs on over a line that could be a payment; close the quotation"
                  + " mark, or keep the cell to one line");
        }
      }
    }
  }
}
