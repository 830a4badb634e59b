package dev.quorate.server.internal.store;

/** Told how far a long job has come. */
public interface Progress {
  Progress UNWATCHED = (done, total) -> {};

  void reached(long done, long total);
}
