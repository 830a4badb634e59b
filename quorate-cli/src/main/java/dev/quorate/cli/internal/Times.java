package dev.quorate.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.Refusal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations and moments as people type and read them. */
public final class Times {
  private static final Pattern DURATION = Pattern.compile("([0-9]{1,11})(ms|s|m|h|d)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ms",
          ChronoUnit.MILLIS,
          "s",
          ChronoUnit.SECONDS,
          "m",
          ChronoUnit.MINUTES,
          "h",
          ChronoUnit.HOURS,
          "d",
          ChronoUnit.DAYS);

  private Times() {}

  static Duration parseDuration(String text) {
    Matcher match = DURATION.matcher(text.equals("0") ? "0s" : text);
    if (!match.matches()) {
      throw Refusal.invalid("expected a number and a unit, such as 500ms, 90s, 15m, 24h or 7d");
    }
    return Duration.of(Long.parseLong(match.group(1)), requireNonNull(UNITS.get(match.group(2))));
  }

  static Instant parseInstant(String text) {
    try {
      if (text.matches("[0-9]{1,15}")) {
        return Instant.ofEpochMilli(Long.parseLong(text));
      }
      return text.contains("T")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeParseException e) {
      throw Refusal.invalid("expected 2026-01-31, 2026-01-31T12:00:00Z or Unix milliseconds");
    }
  }

  public static String show(long unixMs) {
    return Instant.ofEpochMilli(unixMs).toString();
  }
}
