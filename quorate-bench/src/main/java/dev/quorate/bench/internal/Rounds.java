package dev.quorate.bench.internal;

/** How long a library is warmed up and timed. Ours and the peers get the same. */
record Rounds(int warmUp, int measured, int milliseconds) {
  static Rounds of(Run run) {
    return run.isQuick() ? new Rounds(5, 3, 400) : new Rounds(5, 9, 1000);
  }
}
