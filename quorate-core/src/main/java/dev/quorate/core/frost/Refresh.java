package dev.quorate.core.frost;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.crypto.internal.Scalar;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One participant's side of renewing all shares under the same key: each deals a sharing of zero.
 * Old shares do not combine with new ones.
 *
 * <p>Security: as for {@link Dkg}. Keep the old share until everyone has the new one, then erase
 * it.
 */
public final class Refresh {
  private final KeyShare old;
  private final Exchange<Broadcast> exchange;
  private final Broadcast own;

  /** Commitments from the linear term upwards. With no constant term, nobody can change the key. */
  public record Broadcast(List<GroupElement> coefficients) {
    public Broadcast {
      coefficients = List.copyOf(coefficients);
    }

    /** Refuses, naming the sender. */
    public void verify(ParticipantId sender, int threshold) {
      if (coefficients.size() != threshold - 1) {
        throw sender.blame(
            ErrorCode.INVALID_SHARE, "committed to another threshold than " + threshold);
      }
    }
  }

  private Refresh(KeyShare old, Set<ParticipantId> participants, Polynomial polynomial) {
    this.old = old;
    this.exchange = new Exchange<>(old.id(), participants, polynomial);
    this.own = new Broadcast(polynomial.commitmentsFrom(1));
  }

  /** Whoever is left out of {@code participants} loses its share. */
  public static Refresh start(KeyShare old, Set<ParticipantId> participants, SecureRandom random) {
    int threshold = old.commitment().threshold();
    Polynomial.requireThreshold(threshold, participants.size());
    return new Refresh(old, participants, Polynomial.random(Scalar.ZERO, threshold, random));
  }

  /** The commitment after a refresh with these verified broadcasts, one from every participant. */
  public static SharingCommitment combine(SharingCommitment before, Collection<Broadcast> all) {
    List<List<GroupElement>> terms =
        new ArrayList<>(all.stream().map(Broadcast::coefficients).toList());
    terms.add(before.coefficients().subList(1, before.threshold()));
    return new SharingCommitment(
        Stream.concat(
                Stream.of(before.groupKey()),
                SharingCommitment.sum(terms, before.threshold() - 1).stream())
            .toList());
  }

  /** Step 1. */
  public Broadcast broadcast() {
    return own;
  }

  /** Step 2: returns the share of zero to send each of the others in private. */
  public synchronized Map<ParticipantId, SecretScalar> deal(
      Map<ParticipantId, Broadcast> fromOthers) {
    return exchange.deal(
        own,
        fromOthers,
        (sender, broadcast) -> broadcast.verify(sender, old.commitment().threshold()));
  }

  /** Step 3: checks the shares that the others sent, naming the sender of a bad one. */
  public synchronized KeyShare finish(Map<ParticipantId, SecretScalar> fromOthers) {
    Scalar change =
        exchange.collect(
            fromOthers,
            broadcast ->
                Polynomial.evaluate(broadcast.coefficients(), old.id()).times(old.id().scalar()));
    return new KeyShare(
        old.id(),
        new SecretScalar(old.share().value().plus(change)),
        combine(old.commitment(), exchange.broadcasts()));
  }
}
