package dev.quorate.core.frost;

import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.crypto.internal.Scalar;
import dev.quorate.core.internal.Checks;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.Stream;

/** A secret polynomial, from the constant term upwards. */
record Polynomial(List<Scalar> coefficients) {
  static Polynomial random(Scalar constantTerm, int threshold, SecureRandom random) {
    return new Polynomial(
        Stream.concat(Stream.of(constantTerm), Stream.generate(() -> Scalar.random(random)))
            .limit(threshold)
            .toList());
  }

  static void requireThreshold(int threshold, int participants) {
    Checks.inRange("the number of participants", participants, 1, ParticipantId.MAX_PARTICIPANTS);
    Checks.inRange("the threshold", threshold, 1, participants);
  }

  SecretScalar shareOf(ParticipantId id) {
    Scalar value = Scalar.ZERO;
    for (int i = coefficients.size() - 1; i >= 0; i--) {
      value = value.times(id.scalar()).plus(coefficients.get(i));
    }
    return new SecretScalar(value);
  }

  List<GroupElement> commitmentsFrom(int degree) {
    return coefficients.stream().skip(degree).map(Point::baseTimes).map(GroupElement::new).toList();
  }

  /** The same evaluation, on commitments. */
  static Point evaluate(List<GroupElement> commitments, ParticipantId id) {
    Point value = Point.IDENTITY;
    for (int i = commitments.size() - 1; i >= 0; i--) {
      value = value.times(id.scalar()).plus(commitments.get(i).point);
    }
    return value;
  }
}
