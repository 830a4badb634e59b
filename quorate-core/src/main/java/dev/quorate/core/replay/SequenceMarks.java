package dev.quorate.core.replay;

import dev.quorate.core.U64;

/**
 * Where a scope of sequences stands.
 *
 * @param floor this sequence and all below it are spent; 0 in a new scope
 * @param highest nothing above this has been used; never below the floor
 */
public record SequenceMarks(U64 floor, U64 highest) {
  public static final SequenceMarks UNUSED = new SequenceMarks(U64.ZERO, U64.ZERO);

  /** How far one step may jump, so that no single request can use a scope up. */
  public static final long MAX_JUMP = 1 << 20;

  public SequenceMarks {
    highest = highest.max(floor);
  }

  /** The lowest sequence above all used ones, or the largest u64 when there is none. */
  public U64 next() {
    return highest.saturatingPlus(1);
  }

  public SequenceMarks withFloorAtLeast(U64 sequence) {
    return new SequenceMarks(floor.max(sequence), highest);
  }

  public SequenceMarks withUseOf(U64 sequence) {
    return new SequenceMarks(floor, highest.max(sequence));
  }
}
