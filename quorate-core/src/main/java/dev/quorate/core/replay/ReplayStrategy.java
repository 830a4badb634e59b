package dev.quorate.core.replay;

/** How a verifier decides that a sequence is fresh. */
public enum ReplayStrategy {
  /** Above the last accepted one. Gaps are fine; a late arrival is lost. */
  MONOTONIC,
  /** Unused and inside a window, which slides over contiguous used values. */
  WINDOW,
  /** Unused, in any order, and no more than {@link SequenceMarks#MAX_JUMP} ahead. */
  KEYED
}
