package dev.quorate.cli.internal;

import dev.quorate.server.internal.store.Progress;
import java.io.PrintWriter;
import java.util.Locale;

/** On standard error: redrawn in place at a terminal, and a line for each tenth elsewhere. */
public final class ProgressBar implements Progress, AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final String unit;
  private final long leastTotal;
  private final boolean inPlace;
  private long stepShown = -1;

  /** A job with fewer than {@code leastTotal} units is over too soon to need a bar. */
  ProgressBar(PrintWriter err, boolean inPlace, String unit, long leastTotal) {
    this.err = err;
    this.inPlace = inPlace;
    this.unit = unit;
    this.leastTotal = leastTotal;
  }

  @Override
  public void reached(long done, long total) {
    if (total < leastTotal) {
      return;
    }
    long percent = Math.min(100, done * 100 / total);
    long step = inPlace ? percent : percent / 10;
    if (step != stepShown) {
      stepShown = step;
      int filled = (int) percent * WIDTH / 100;
      String bar = "#".repeat(filled) + "-".repeat(WIDTH - filled);
      err.printf(
          Locale.ROOT,
          "%s[%s] %3d%%  %,d of %,d %s%s",
          inPlace ? "\r" : "",
          bar,
          percent,
          done,
          total,
          unit,
          inPlace ? "" : "\n");
      err.flush();
    }
  }

  /** Ends the line, so that what follows, be it an error, starts on its own. */
  @Override
  public void close() {
    if (inPlace && stepShown >= 0) {
      err.println();
    }
  }
}
