package dev.quorate.core.oracle.internal;

import static dev.quorate.core.replay.internal.SequenceRefusals.refuse;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.replay.SequenceMarks;

/** Which sequence a signer agent may bind to a message that has none yet. */
public final class Allocation {
  private Allocation() {}

  public static U64 reserveNext(SequenceMarks marks) {
    if (marks.highest().equals(U64.MAX)) {
      throw new Refusal(
          ErrorCode.SEQUENCE_OUT_OF_RANGE, "every sequence is used; rotate to a new signer set");
    }
    return marks.next();
  }

  /** Refuses a caller's choice of an unbound sequence that is too low or too high. */
  public static void requireClaimable(U64 sequence, SequenceMarks marks) {
    if (!sequence.isAbove(marks.floor())) {
      throw refuse(
          marks,
          ErrorCode.SEQUENCE_CONFLICT,
          "sequence %s is not above this agent's floor of %s; use a higher one, or leave it out"
              .formatted(sequence, marks.floor()));
    }
    if (sequence.isAbove(marks.highest().saturatingPlus(SequenceMarks.MAX_JUMP))) {
      throw refuse(
          marks,
          ErrorCode.SEQUENCE_OUT_OF_RANGE,
          "sequence %s is more than %d above this agent's highest, %s; use a lower one, or have the authority raise the floor"
              .formatted(sequence, SequenceMarks.MAX_JUMP, marks.highest()));
    }
  }

  public static Refusal boundToAnother(U64 sequence, SequenceMarks marks) {
    return refuse(
        marks,
        ErrorCode.SEQUENCE_CONFLICT,
        "sequence %s is bound to another message for ever; use a new one, or leave it out"
            .formatted(sequence));
  }
}
