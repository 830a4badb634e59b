package dev.quorate.core.replay.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.replay.SequenceMarks;

/** Refusals with the hint that lets a caller pick a better sequence. */
public final class SequenceRefusals {
  private SequenceRefusals() {}

  public static Refusal refuse(SequenceMarks marks, ErrorCode code, String message) {
    return new Refusal(code, message).with(Refusal.NEXT_SEQUENCE, marks.next());
  }
}
