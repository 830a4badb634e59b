package dev.quorate.core.internal;

import dev.quorate.core.Refusal;
import java.util.HexFormat;

/** Hex as people write it: either case, with or without 0x. Errors never quote the input. */
public final class Hex {
  private Hex() {}

  public static String encode(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  public static byte[] decode(String text) {
    String digits = text.strip();
    int start = digits.regionMatches(true, 0, "0x", 0, 2) ? 2 : 0;
    try {
      return HexFormat.of().parseHex(digits.substring(start));
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid("expected hex: an even number of the digits 0-9 and a-f");
    }
  }
}
