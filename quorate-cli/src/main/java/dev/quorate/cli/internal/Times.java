package dev.quorate.cli.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.Refusal;
import dev.quorate.io.internal.Pasted;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations and moments as people type and read them. */
public final class Times {
  private static final Pattern DURATION = Pattern.compile("([0-9]{1,11})(ms|s|m|h|d)");
  private static final Pattern MOMENT =
      Pattern.compile(
          "(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2}|(19|2[0-9])[0-9]{6})"
              + "(?:[T ](?<time>[0-9:.,]+) ?(?<zone>Z|UTC|GMT|[+-][0-9:]+)?)?");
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

  /** A date is midnight in UTC. A time must name its zone, since servers and people differ. */
  static Instant parseInstant(String text) {
    String typed = Pasted.trim(text).toUpperCase(Locale.ROOT);
    if (typed.matches("0|[0-9]{13}")) {
      return Instant.ofEpochMilli(Long.parseLong(typed));
    }
    if (typed.matches("[0-9]{10}")) {
      return Instant.ofEpochSecond(Long.parseLong(typed));
    }
    Matcher parts = MOMENT.matcher(typed);
    if (!parts.matches()) {
      throw Refusal.invalid(
          "expected 2026-01-31, 2026-01-31T12:00:00Z, or Unix seconds or milliseconds");
    }
    String time = parts.group("time");
    String zone = parts.group("zone");
    if (time != null && zone == null) {
      throw Refusal.invalid("a time needs its zone: add Z for UTC, or an offset such as +01:00");
    }
    try {
      return LocalDate.parse(parts.group("date").replace("-", ""), DateTimeFormatter.BASIC_ISO_DATE)
          .atTime(time == null ? LocalTime.MIDNIGHT : LocalTime.parse(time.replace(',', '.')))
          .toInstant(
              zone == null || zone.matches("UTC|GMT") ? ZoneOffset.UTC : ZoneOffset.of(zone));
    } catch (DateTimeException e) {
      throw Refusal.invalid("there is no such date, time or zone");
    }
  }

  public static String show(long unixMs) {
    return Instant.ofEpochMilli(unixMs).toString();
  }
}
