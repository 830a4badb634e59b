package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.server.internal.audit.AuditField;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Audit rows as CSV, in the form that the console saves. */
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

  private AuditCsv() {}

  static String header() {
    return SpreadsheetCsv.header(Stream.concat(Stream.of("time_utc"), COLUMNS.stream()));
  }

  static String line(JsonNode row) {
    return SpreadsheetCsv.line(
        Stream.concat(
            Stream.of(UTC.format(Instant.ofEpochMilli(row.path("time_ms").asLong()))),
            COLUMNS.stream().map(column -> row.path(column).asText())));
  }
}
