package dev.quorate.io.internal;

/** Text that was copied from a web page, a chat or a spreadsheet. */
public final class Pasted {
  private Pasted() {}

  /** Without the spaces of any kind, and the invisible marks, that came along at its ends. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (start < end && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isBlank(char character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || Character.getType(character) == Character.FORMAT;
  }
}
