package dev.quorate.client.account.internal;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.quorate.core.Refusal;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.io.internal.Pasted;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A row of a payout file that is not blank, with what its cells look like. */
record CsvRow(int line, List<String> cells) {
  private static final int MAX_ROWS = 10_000;
  private static final int MAX_COLUMNS = 256;

  private static final Pattern ADDRESS = Pattern.compile("[0-9A-Za-z]{32}");

  // Wider than what is accepted, so that a bad amount is refused rather than taken for a title.
  private static final Pattern NUMBER =
      Pattern.compile(
          "[-+(\u2212\\p{Sc}\\h]{0,4}[.,]?\\p{Nd}[\\p{Nd}.,'\u2019\\h]{0,80}+([eE][+-]?[0-9]+)?[-)\\p{Sc}]?");

  // How people keep a spreadsheet from reformatting a cell.
  private static final Pattern KEPT_AS_TEXT =
      Pattern.compile("^=\"([^\"]*)\"$|^'(?=\\p{Alnum}[^']*$)");

  static List<CsvRow> split(String text, char separator) {
    List<CsvRow> rows = new ArrayList<>();
    try {
      for (CsvRecord record :
          CsvReader.builder()
              .fieldSeparator(separator)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .trimWhitespacesAroundQuotes(true)
              .ofCsvRecord(text)) {
        if (record.getFieldCount() > MAX_COLUMNS || rows.size() == MAX_ROWS) {
          throw new CsvRow((int) record.getStartingLineNumber(), List.of())
              .refuse(
                  "a payout file has at most %d rows and %d columns"
                      .formatted(MAX_ROWS, MAX_COLUMNS));
        }
        List<String> cells = record.getFields().stream().map(CsvRow::tidy).toList();
        if (!cells.stream().allMatch(String::isEmpty)) {
          rows.add(new CsvRow((int) record.getStartingLineNumber(), cells));
        }
      }
    } catch (CsvParseException e) {
      String place =
          rows.isEmpty() ? "the first row" : "after row " + rows.get(rows.size() - 1).line;
      throw Refusal.invalid(place + ": a quotation mark is out of place, or a row is far too long");
    }
    return rows;
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  static boolean holdsAddress(String cell) {
    return ADDRESS.matcher(cell).find();
  }

  /** SOL or a built-in token. "Sol" is also a person's name. */
  static boolean namesAnAsset(String cell) {
    return cell.equals("SOL")
        || cell.equals("sol")
        || KnownTokens.bySymbol(cell).isPresent()
        || KnownTokens.ALL.stream().anyMatch(token -> token.mint().toString().equals(cell));
  }

  /** Empty where the row has no such column. */
  String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  boolean hasNumber() {
    return cells.stream().anyMatch(CsvRow::isNumber);
  }

  boolean hasAddress() {
    return cells.stream().anyMatch(CsvRow::holdsAddress);
  }

  Refusal refuse(String reason) {
    return Refusal.invalid(reason).in("row " + line).with("row", line);
  }

  private static String tidy(String cell) {
    return KEPT_AS_TEXT.matcher(Pasted.trim(cell)).replaceFirst("$1");
  }
}
