package dev.quorate.core.near;

import dev.quorate.core.Refusal;
import java.util.regex.Pattern;

/** A NEAR account's name. */
public record AccountId(String value) {
  private static final Pattern FORM = Pattern.compile("[a-z0-9]++([-_.][a-z0-9]++)*+");

  public AccountId {
    if (value.length() < 2 || value.length() > 64 || !FORM.matcher(value).matches()) {
      throw Refusal.invalid(
          "a NEAR account id is 2 to 64 of a-z and 0-9, with single - _ or . between them");
    }
  }

  @Override
  public String toString() {
    return value;
  }
}
