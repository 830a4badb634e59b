package dev.quorate.core.replay;

import static dev.quorate.core.replay.internal.SequenceRefusals.refuse;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.internal.Checks;
import java.util.function.Predicate;

/**
 * Accepts each sequence at most once.
 *
 * @param window the width that {@link ReplayStrategy#WINDOW} uses
 */
public record ReplayGuard(ReplayStrategy strategy, int window) {
  public static final int DEFAULT_WINDOW = 256;
  public static final ReplayGuard MONOTONIC =
      new ReplayGuard(ReplayStrategy.MONOTONIC, DEFAULT_WINDOW);

  private static final int MAX_WINDOW = 65_536;

  public ReplayGuard {
    Checks.inRange("replay_window", window, 1, MAX_WINDOW);
  }

  /** Whether no future state of the scope can accept this sequence. */
  public boolean isSpent(U64 sequence, SequenceMarks marks, Predicate<U64> used) {
    return !sequence.isAbove(marks.floor()) || used.test(sequence);
  }

  /**
   * Refuses a sequence that cannot be accepted now.
   *
   * @param used whether a sequence above the floor has been accepted
   * @return the marks to store, together with the use of this sequence, on accepting it
   */
  public SequenceMarks admit(U64 sequence, SequenceMarks marks, Predicate<U64> used) {
    if (isSpent(sequence, marks, used)) {
      throw refuse(
          marks,
          ErrorCode.SEQUENCE_REPLAYED,
          "sequence " + sequence + " is used or has been passed; sign again with a new sequence");
    }
    U64 limit = highestAcceptable(marks);
    if (sequence.isAbove(limit)) {
      throw refuse(
          marks,
          ErrorCode.SEQUENCE_OUT_OF_RANGE,
          "sequence %s is above %s, the highest acceptable now; publish the earlier ones, or have the authority raise the floor"
              .formatted(sequence, limit));
    }
    SequenceMarks after = marks.withUseOf(sequence);
    return strategy == ReplayStrategy.MONOTONIC
        ? after.withFloorAtLeast(sequence)
        : slide(after, used.or(sequence::equals));
  }

  /** Moves the floor over the used sequences that lie directly above it. */
  public SequenceMarks slide(SequenceMarks marks, Predicate<U64> used) {
    U64 floor = marks.floor();
    while (marks.highest().isAbove(floor) && used.test(floor.saturatingPlus(1))) {
      floor = floor.saturatingPlus(1);
    }
    return marks.withFloorAtLeast(floor);
  }

  private U64 highestAcceptable(SequenceMarks marks) {
    return switch (strategy) {
      case MONOTONIC -> U64.MAX;
      case WINDOW -> marks.floor().saturatingPlus(window);
      case KEYED -> marks.highest().saturatingPlus(SequenceMarks.MAX_JUMP);
    };
  }
}
