package dev.quorate.core.oracle;

import dev.quorate.core.Refusal;
import java.util.Locale;
import java.util.regex.Pattern;

/** A market's name, in the one form that is signed. */
public record MarketId(String value) {
  private static final Pattern FORM = Pattern.compile("[A-Z0-9_]{1,64}");
  private static final Pattern ANY_CASE = Pattern.compile(FORM.pattern(), Pattern.CASE_INSENSITIVE);

  public MarketId {
    if (!FORM.matcher(value).matches()) {
      throw Refusal.invalid("a market id is 1 to 64 of the characters A-Z, 0-9 and _");
    }
  }

  /** Trims and upper-cases, as the registry does when it creates a market. */
  public static MarketId normalize(String text) {
    String trimmed = text.strip();
    // Only ASCII is upper-cased: Unicode rules would turn look-alikes such as "ı" into "I".
    boolean ascii = ANY_CASE.matcher(trimmed).matches();
    return new MarketId(ascii ? trimmed.toUpperCase(Locale.ROOT) : trimmed);
  }

  @Override
  public String toString() {
    return value;
  }
}
