package dev.quorate.acceptance.api;

import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What users can rely on, as lines of the form {@code OWNER :: FACT}.
 *
 * <p>Most facts are offers, which break users by going. A fact that begins with "needs" is a
 * demand, which breaks them by coming to an owner that they already use.
 */
record Surface(SortedSet<String> lines) {
  private static final String SEPARATOR = " :: ";
  private static final String NEEDS = SEPARATOR + "needs ";

  Surface() {
    this(new TreeSet<>());
  }

  static String ownerOf(String line) {
    return line.split(SEPARATOR, 2)[0];
  }

  static boolean isDemand(String line) {
    return line.startsWith(ownerOf(line) + NEEDS);
  }

  void offers(String owner, String fact) {
    lines.add(owner + SEPARATOR + fact);
  }

  void needs(String owner, String what) {
    lines.add(owner + NEEDS + what);
  }

  /** Being optional is an offer of its own, so that a demand once dropped cannot come back. */
  void takes(String owner, String what, boolean required) {
    if (required) {
      needs(owner, what);
    } else {
      offers(owner, "can do without " + what);
    }
  }
}
