package dev.quorate.core.frost;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Scalar;
import dev.quorate.core.internal.Checks;

/** A participant's identifier, which is also where the sharing polynomial is evaluated for it. */
public record ParticipantId(int value) implements Comparable<ParticipantId> {
  public static final int MAX_PARTICIPANTS = 1000;

  public ParticipantId {
    Checks.inRange("a participant id", value, 1, 0xFFFF);
  }

  Scalar scalar() {
    return Scalar.of(value);
  }

  Refusal blame(ErrorCode code, String what) {
    return new Refusal(code, "participant " + value + " " + what).with(Refusal.CULPRIT, value);
  }

  /** By value. The order of the little-endian encodings would differ from 256 on. */
  @Override
  public int compareTo(ParticipantId other) {
    return Integer.compare(value, other.value);
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
