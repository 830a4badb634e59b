package dev.quorate.io.internal;

import java.nio.file.Path;

/** For commands that are printed to be pasted. */
public final class Shell {
  private Shell() {}

  /** The path as one word of a POSIX shell, which no program takes for an option. */
  public static String quote(Path path) {
    return quote(path.toString().startsWith("-") ? "./" + path : path.toString());
  }

  public static String quote(String text) {
    return text.matches("[\\w./:@%+,-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
