package dev.quorate.core.frost;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Scalar;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Rebuilds a lost share with the help of a threshold of others, none of whom learns it (the
 * repairable threshold scheme of Laing and Stinson).
 *
 * <p>Security: helpers must be sure whom they are helping, since the receiver gets a whole share.
 */
public final class Repair {
  private Repair() {}

  /** Step 1: a helper splits its contribution into a piece for each helper, itself included. */
  public static Map<ParticipantId, SecretScalar> split(
      KeyShare own, Set<ParticipantId> helpers, ParticipantId lost, SecureRandom random) {
    Polynomial.requireThreshold(own.commitment().threshold(), helpers.size());
    if (helpers.contains(lost)) {
      throw Refusal.invalid("participant " + lost + " cannot help to repair its own share");
    }
    Scalar rest = Lagrange.at(lost.scalar(), own.id(), helpers).times(own.share().value());
    Map<ParticipantId, SecretScalar> pieces = new TreeMap<>();
    for (ParticipantId helper : helpers) {
      if (!helper.equals(own.id())) {
        Scalar piece = Scalar.random(random);
        pieces.put(helper, new SecretScalar(piece));
        rest = rest.minus(piece);
      }
    }
    pieces.put(own.id(), new SecretScalar(rest));
    return Collections.unmodifiableMap(pieces);
  }

  /**
   * Step 2: a helper adds up the pieces that it got, one from each helper, and sends on the sum.
   */
  public static SecretScalar combine(Collection<SecretScalar> pieces) {
    return new SecretScalar(
        pieces.stream().map(SecretScalar::value).reduce(Scalar.ZERO, Scalar::plus));
  }

  /** Step 3: refuses unless the helpers' sums make the share that the commitment promises. */
  public static KeyShare finish(
      ParticipantId lost, Collection<SecretScalar> sums, SharingCommitment commitment) {
    return new KeyShare(lost, combine(sums), commitment);
  }
}
