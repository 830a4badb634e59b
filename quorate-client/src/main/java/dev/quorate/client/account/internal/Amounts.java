package dev.quorate.client.account.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Printable;
import dev.quorate.io.internal.Pasted;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Amounts as people and spreadsheets write them. One that has two readings is never guessed. */
public final class Amounts {
  private static final int MAX_LENGTH = 64;

  private static final Pattern WITH_POINT = grammar('.', ',');
  private static final Pattern WITH_COMMA = grammar(',', '.');
  private static final Pattern SCIENTIFIC = Pattern.compile("[0-9.,]+[eE][+-]?[0-9]+");
  private static final Pattern NEGATIVE =
      Pattern.compile("[-\u2212\u2013].*[0-9].*|.*[0-9]-|\\(.*[0-9].*\\)");
  private static final Pattern CURRENCY_SIGN = Pattern.compile("\\p{Sc}");

  private Amounts() {}

  /** An amount above zero, exactly, without zeros at the end of its fraction. */
  public static BigDecimal typed(String text, DecimalMark mark) {
    String plain = plain(text);
    Optional<BigDecimal> withPoint = reading(WITH_POINT, plain);
    Optional<BigDecimal> withComma = reading(WITH_COMMA, plain);
    if (withPoint.isEmpty() && withComma.isEmpty()) {
      throw refuse(text, whyUnreadable(plain));
    }
    if (mark == DecimalMark.AUTO
        && withPoint.isPresent()
        && withComma.isPresent()
        && !withPoint.equals(withComma)) {
      throw refuse(text, bothReadings(plain));
    }
    Optional<BigDecimal> read =
        switch (mark) {
          case POINT -> withPoint;
          case COMMA -> withComma;
          case AUTO -> withPoint.or(() -> withComma);
        };
    BigDecimal amount =
        read.orElseThrow(() -> refuse(text, "is not written with a decimal " + nameOf(mark)));
    if (amount.signum() == 0) {
      throw refuse(text, "is zero; an amount must be above zero");
    }
    return amount;
  }

  /** The mark that this amount must have, or AUTO if it reads with both or with neither. */
  static DecimalMark markShownBy(String text) {
    boolean point = reading(WITH_POINT, plain(text)).isPresent();
    boolean comma = reading(WITH_COMMA, plain(text)).isPresent();
    if (point == comma) {
      return DecimalMark.AUTO;
    }
    return point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  static String nameOf(DecimalMark mark) {
    return mark.name().toLowerCase(Locale.ROOT);
  }

  /** Digits in one run, or grouped in threes, or in twos and a last three as in India. */
  private static Pattern grammar(char mark, char otherMark) {
    String threes = "[1-9][0-9]{0,2}(?<gap>[ '" + otherMark + "])[0-9]{3}(?:\\k<gap>[0-9]{3})*";
    String indian = mark == '.' ? "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" : "";
    return Pattern.compile(
        "(?=.)(?<whole>[0-9]*|" + threes + indian + ")(?:[" + mark + "](?<fraction>[0-9]+))?");
  }

  private static String plain(String text) {
    return Pasted.trim(text)
        .replaceAll("\\h", " ")
        .replace('\u2019', '\'')
        .replaceFirst("^\\+", "");
  }

  private static Optional<BigDecimal> reading(Pattern grammar, String plain) {
    Matcher parts = grammar.matcher(plain);
    if (plain.length() > MAX_LENGTH || !parts.matches()) {
      return Optional.empty();
    }
    String whole = parts.group("whole").replaceAll("[^0-9]", "");
    String fraction = Optional.ofNullable(parts.group("fraction")).orElse("");
    BigDecimal exact = new BigDecimal("0" + whole + "." + fraction).stripTrailingZeros();
    return Optional.of(exact.setScale(Math.max(0, exact.scale())));
  }

  private static String bothReadings(String plain) {
    // With other than three digits after it, a mark can only set off decimals.
    String asDecimal = plain.endsWith("0") ? plain.replaceFirst("[.,]?0+$", "") : plain + "0";
    return "is ambiguous: its mark may set off thousands or decimals. Write %s or %s, or state the decimal mark"
        .formatted(plain.replaceAll("[.,]", ""), asDecimal);
  }

  private static String whyUnreadable(String plain) {
    if (plain.length() > MAX_LENGTH) {
      return "is too long for an amount";
    }
    if (SCIENTIFIC.matcher(plain).matches()) {
      return "is in scientific notation, which a spreadsheet may have rounded; write out every"
          + " digit";
    }
    if (NEGATIVE.matcher(plain).matches()) {
      return "is negative; an amount must be above zero";
    }
    if (CURRENCY_SIGN.matcher(plain).find()) {
      return "has a currency sign, but amounts count the asset itself; write a plain number";
    }
    return "is not a number such as 1250 or 12.5";
  }

  private static Refusal refuse(String text, String reason) {
    return Refusal.invalid("the amount " + Printable.quoted(text) + " " + reason);
  }
}
