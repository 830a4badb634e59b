package dev.quorate.core.account.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.Printable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** How values are shown to someone who is about to sign. The SDK's words.ts must agree. */
public final class Phrases {
  static final String WARNING = "WARNING: ";
  static final String NOT_UNDERSTOOD = "NOT UNDERSTOOD: ";

  private static final String APOSTROPHE =
      "['`\\u00b4\\u02b9\\u02bb-\\u02bd\\u2018-\\u201b\\u2032]";

  /** The backslash, and all that could pass for a closing quote, as two apostrophes can. */
  private static final Pattern ESCAPED =
      Pattern.compile(
          "[\\\\\"\\u02ba\\u02dd\\u02ee\\u05f4\\u201c-\\u201f\\u2033\\u2036\\u275d\\u275e\\u3003"
              + "\\u301d-\\u301f\\uff02]|(?<="
              + APOSTROPHE
              + ")"
              + APOSTROPHE);

  private record Unit(String name, long seconds) {}

  private static final List<Unit> UNITS =
      List.of(
          new Unit("day", 86_400),
          new Unit("hour", 3600),
          new Unit("minute", 60),
          new Unit("second", 1));

  private Phrases() {}

  /** Whether a line of a payload's words must stand out. */
  public static boolean isWarning(String line) {
    return line.startsWith(WARNING) || line.startsWith(NOT_UNDERSTOOD);
  }

  /** Such as "2 days" or "1 hour 30 minutes". Nothing is rounded. */
  public static String duration(long seconds) {
    List<String> parts = new ArrayList<>();
    long left = seconds;
    for (Unit unit : UNITS) {
      if (left >= unit.seconds()) {
        parts.add(count(left / unit.seconds(), unit.name()));
        left %= unit.seconds();
      }
    }
    return parts.isEmpty() ? "0 seconds" : String.join(" ", parts);
  }

  static String every(long seconds) {
    return "every " + duration(seconds).replaceFirst("^1 (?=[a-z]+$)", "");
  }

  static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** Such as "a, b and c". */
  static String and(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  static String decimal(BigInteger baseUnits, int decimals) {
    return new BigDecimal(baseUnits, decimals).stripTrailingZeros().toPlainString();
  }

  /** A line must begin with a word of ours, never with an address or someone's text. */
  static String sentence(String line) {
    return Printable.of(
        Character.toUpperCase(line.charAt(0)) + line.substring(1), Integer.MAX_VALUE);
  }

  /** So that someone's text cannot pose as the words around it. */
  static String quoted(String text) {
    return '"' + Printable.of(ESCAPED.matcher(text).replaceAll("\\\\$0"), Integer.MAX_VALUE) + '"';
  }

  static Optional<String> text(Blob bytes) {
    return Optional.of(new String(bytes.toBytes(), UTF_8))
        .filter(text -> Arrays.equals(text.getBytes(UTF_8), bytes.toBytes()));
  }

  static String textOrHex(Blob bytes) {
    return text(bytes).map(Phrases::quoted).orElseGet(() -> "0x" + bytes);
  }
}
