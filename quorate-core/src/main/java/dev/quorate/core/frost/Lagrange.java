package dev.quorate.core.frost;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Scalar;
import java.util.Set;
import java.util.TreeSet;

/** Interpolation coefficients (RFC 9591 section 4.2). */
final class Lagrange {
  private Lagrange() {}

  static Scalar atZero(ParticipantId id, Set<ParticipantId> set) {
    return at(Scalar.ZERO, id, set);
  }

  /** The weight of one participant's share in the polynomial's value at x. */
  static Scalar at(Scalar x, ParticipantId id, Set<ParticipantId> set) {
    if (!set.contains(id)) {
      throw Refusal.invalid("participant " + id + " is not among " + new TreeSet<>(set));
    }
    Scalar numerator = Scalar.ONE;
    Scalar denominator = Scalar.ONE;
    for (ParticipantId other : set) {
      if (!other.equals(id)) {
        numerator = numerator.times(other.scalar().minus(x));
        denominator = denominator.times(other.scalar().minus(id.scalar()));
      }
    }
    return numerator.dividedBy(denominator);
  }
}
