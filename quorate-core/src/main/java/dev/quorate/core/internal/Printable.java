package dev.quorate.core.internal;

/** Makes other people's text safe for a terminal or a log line. */
public final class Printable {
  private static final int MAX_QUOTED = 64;

  private Printable() {}

  /** Escapes control and formatting characters, and shortens to {@code maxLength}. */
  public static String of(String text, int maxLength) {
    if (text.length() <= maxLength && isPlainAscii(text)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .limit(maxLength)
        .forEach(c -> out.append(isHidden(c) ? "\\u%04x".formatted(c) : Character.toString(c)));
    return text.codePointCount(0, text.length()) > maxLength ? out + "..." : out.toString();
  }

  public static String quoted(String text) {
    return '"' + of(text, MAX_QUOTED) + '"';
  }

  private static boolean isPlainAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  private static boolean isHidden(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      default -> false;
    };
  }
}
