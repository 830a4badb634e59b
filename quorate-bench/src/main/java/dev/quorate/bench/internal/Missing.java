package dev.quorate.bench.internal;

/** A peer or a tool cannot be used here. That is reported, and its figures are left out. */
final class Missing extends RuntimeException {
  Missing(String why) {
    super(why);
  }
}
