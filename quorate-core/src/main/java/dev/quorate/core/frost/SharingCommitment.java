package dev.quorate.core.frost;

import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.internal.Checks;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The public side of a shared key: a commitment to each coefficient of its polynomial, from the
 * constant term upwards (RFC 9591 appendix C.2). Every participant must have the same one.
 */
public record SharingCommitment(List<GroupElement> coefficients) {
  public SharingCommitment {
    Checks.inRange("the threshold", coefficients.size(), 1, ParticipantId.MAX_PARTICIPANTS);
    coefficients = List.copyOf(coefficients);
  }

  public int threshold() {
    return coefficients.size();
  }

  public GroupElement groupKey() {
    return coefficients.get(0);
  }

  public GroupElement verifyingShare(ParticipantId id) {
    return new GroupElement(Polynomial.evaluate(coefficients, id));
  }

  boolean matches(ParticipantId id, SecretScalar share) {
    return Point.baseTimes(share.value()).equals(Polynomial.evaluate(coefficients, id));
  }

  static List<GroupElement> sum(Collection<List<GroupElement>> lists, int length) {
    return IntStream.range(0, length)
        .mapToObj(
            i ->
                new GroupElement(
                    lists.stream()
                        .map(list -> list.get(i).point)
                        .reduce(Point.IDENTITY, Point::plus)))
        .toList();
  }
}
