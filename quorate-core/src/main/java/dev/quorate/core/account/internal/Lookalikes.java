package dev.quorate.core.account.internal;

import java.text.Normalizer;
import java.util.Locale;
import java.util.stream.IntStream;

/** Whether one address or name could be taken for another. The SDK's lookalikes.ts must agree. */
final class Lookalikes {
  /** Wallets shorten an address to its ends, so those are what a forger matches. */
  private static final int TELLING_CHARACTERS = 4;

  /** Cyrillic and Greek letters, and then signs, that can pass for the Latin letters below. */
  private static final String FOREIGN = "авсԁеһніјкмортѕухԛԝӏαβεζηικμνορτυχ015|i";

  private static final String LATIN = "abcdehhljkmoptsyxqwlabezhlkmnoptyxolsll";

  private Lookalikes() {}

  /** They differ, but agree in four characters at their ends, counted together. */
  static boolean addresses(String one, String other) {
    return !one.equals(other)
        && commonStart(one, other) + commonStart(reversed(one), reversed(other))
            >= TELLING_CHARACTERS;
  }

  /** By their starts alone, since launch sites give all their mints one ending. */
  static boolean mints(String one, String other) {
    return !one.equals(other) && commonStart(one, other) >= TELLING_CHARACTERS;
  }

  /** A name without what a hurried reader overlooks: case, accents, spacing and punctuation. */
  record Outline(String letters) {
    static Outline of(String name) {
      StringBuilder out = new StringBuilder();
      Normalizer.normalize(name, Normalizer.Form.NFKD)
          .toLowerCase(Locale.ROOT)
          .codePoints()
          .map(c -> FOREIGN.indexOf(c) < 0 ? c : LATIN.charAt(FOREIGN.indexOf(c)))
          .forEach(out::appendCodePoint);
      return new Outline(
          out.toString()
              .replaceAll("[^\\p{L}\\p{N}]|[\\u115f\\u1160]", "")
              .replace("rn", "m")
              .replace("vv", "w"));
    }

    boolean resembles(Outline other) {
      return !letters.isEmpty()
          && (equals(other) || passesFor(other.letters) || other.passesFor(letters));
    }

    /** No list holds every look-alike, so up to half of the letters may be any outside ASCII. */
    private boolean passesFor(String plain) {
      int[] own = letters.codePoints().toArray();
      return own.length == plain.length()
          && plain.chars().allMatch(c -> c < 0x80)
          && IntStream.range(0, own.length)
              .allMatch(i -> own[i] >= 0x80 || own[i] == plain.charAt(i))
          && 2 * IntStream.of(own).filter(c -> c >= 0x80).count() <= own.length;
    }
  }

  private static int commonStart(String one, String other) {
    int length = 0;
    while (length < Math.min(one.length(), other.length())
        && one.charAt(length) == other.charAt(length)) {
      length++;
    }
    return length;
  }

  private static String reversed(String text) {
    return new StringBuilder(text).reverse().toString();
  }
}
