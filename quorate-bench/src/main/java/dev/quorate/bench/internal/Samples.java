package dev.quorate.bench.internal;

import java.util.Arrays;

/** Measurements of one thing. */
final class Samples {
  private double[] values = new double[16];
  private int count;

  void add(double value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count);
    }
    values[count++] = value;
  }

  void addNanosOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    add((double) (System.nanoTime() - start));
  }

  int count() {
    return count;
  }

  double median() {
    return percentile(50);
  }

  /** By nearest rank. */
  double percentile(int percent) {
    if (count == 0) {
      throw new IllegalStateException("nothing was measured");
    }
    Arrays.sort(values, 0, count);
    return values[(int) ((count * (long) percent + 99) / 100) - 1];
  }
}
