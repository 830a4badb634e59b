package dev.quorate.core.frost;

import java.security.SecureRandom;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Key generation by one trusted party, which sees the whole key (RFC 9591 appendix C). */
public final class Dealer {
  private Dealer() {}

  public static Map<ParticipantId, KeyShare> split(
      SecretScalar secret, int threshold, Set<ParticipantId> ids, SecureRandom random) {
    Polynomial.requireThreshold(threshold, ids.size());
    return deal(Polynomial.random(secret.value(), threshold, random), ids);
  }

  /** With given coefficients, the secret first. The others must be as unpredictable as it is. */
  public static Map<ParticipantId, KeyShare> split(
      List<SecretScalar> coefficients, Set<ParticipantId> ids) {
    Polynomial.requireThreshold(coefficients.size(), ids.size());
    return deal(new Polynomial(coefficients.stream().map(SecretScalar::value).toList()), ids);
  }

  private static Map<ParticipantId, KeyShare> deal(Polynomial polynomial, Set<ParticipantId> ids) {
    SharingCommitment commitment = new SharingCommitment(polynomial.commitmentsFrom(0));
    Map<ParticipantId, KeyShare> shares = new TreeMap<>();
    ids.forEach(id -> shares.put(id, new KeyShare(id, polynomial.shareOf(id), commitment)));
    return Collections.unmodifiableMap(shares);
  }
}
