package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.server.internal.audit.AuditField;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Audit rows as CSV (RFC 4180) that a spreadsheet opens as data, in the form that the console
 * saves. An apostrophe in front makes a cell text.
 */
final class AuditCsv {
  private static final List<String> COLUMNS =
      Stream.of(
              Stream.of("position"),
              Stream.of(AuditField.values()).map(AuditField::column),
              Stream.of("hash"))
          .flatMap(Function.identity())
          .toList();
  private static final DateTimeFormatter UTC =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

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

  private AuditCsv() {}

  static String header() {
    return BYTE_ORDER_MARK + line("time_utc", COLUMNS.stream());
  }

  static String line(JsonNode row) {
    return line(
        UTC.format(Instant.ofEpochMilli(row.path("time_ms").asLong())),
        COLUMNS.stream().map(column -> row.path(column).asText()));
  }

  private static String line(String time, Stream<String> columns) {
    return columns.map(AuditCsv::cell).collect(Collectors.joining(",", cell(time) + ",", "\r\n"));
  }

  private static String cell(String text) {
    String mark = MISREAD.matcher(text).lookingAt() ? "'" : "";
    return '"' + mark + INNER_FORMULA.matcher(text).replaceAll("$0'").replace("\"", "\"\"") + '"';
  }
}
