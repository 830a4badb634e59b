package dev.quorate.cli.internal;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** CSV (RFC 4180) that a spreadsheet opens as data. An apostrophe in front makes a cell text. */
public final class SpreadsheetCsv {
  // Without it, Excel does not take the file for UTF-8.
  private static final String BYTE_ORDER_MARK = "\uFEFF";
  private static final String SIGN = "[=+\\-@＝＋－＠]";
  // Some spreadsheets trim a cell first. They also keep 15 digits, drop leading zeros, and read hex
  // such as 12e34 as a power.
  private static final Pattern MISREAD =
      Pattern.compile(" *[\\t\\r]|[\\s\\h]*" + SIGN + "|(\\d{16,}|0\\d+|\\d+[eE]\\d+)\\z");
  // Where the list separator is a semicolon, the quotes do not hold and these begin a cell too.
  private static final Pattern INNER_FORMULA =
      Pattern.compile("[;\\r\\n](?=[ \\t\"]*" + SIGN + ")");

  private SpreadsheetCsv() {}

  public static String header(Stream<String> names) {
    return BYTE_ORDER_MARK + line(names);
  }

  public static String line(Stream<String> cells) {
    return cells.map(SpreadsheetCsv::cell).collect(Collectors.joining(",", "", "\r\n"));
  }

  private static String cell(String text) {
    String mark = MISREAD.matcher(text).lookingAt() ? "'" : "";
    return '"' + mark + INNER_FORMULA.matcher(text).replaceAll("$0'").replace("\"", "\"\"") + '"';
  }
}
