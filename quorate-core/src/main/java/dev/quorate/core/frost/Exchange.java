package dev.quorate.core.frost;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.crypto.internal.Scalar;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What key generation and refresh share: everyone deals a polynomial to everyone else, once.
 *
 * @param <B> what each participant broadcasts about its polynomial
 */
final class Exchange<B> {
  private final ParticipantId self;
  private final Set<ParticipantId> others;
  private final AtomicReference<@Nullable Polynomial> undealt;
  private final AtomicReference<@Nullable SecretScalar> ownShare = new AtomicReference<>();
  private final Map<ParticipantId, B> broadcasts = new ConcurrentHashMap<>();

  Exchange(ParticipantId self, Set<ParticipantId> participants, Polynomial polynomial) {
    if (!participants.contains(self)) {
      throw Refusal.invalid("participant " + self + " is not among the participants");
    }
    this.self = self;
    this.others =
        participants.stream()
            .filter(id -> !id.equals(self))
            .collect(Collectors.toCollection(TreeSet::new));
    this.undealt = new AtomicReference<>(polynomial);
  }

  /** Refuses unless exactly the other participants are heard from. */
  private void requireFromOthers(Set<ParticipantId> senders) {
    for (ParticipantId other : others) {
      if (!senders.contains(other)) {
        throw other.blame(ErrorCode.INVALID_INPUT, "has not been heard from");
      }
    }
    if (senders.size() != others.size()) {
      throw Refusal.invalid("only the other participants may send");
    }
  }

  /** Deals only if every broadcast verifies, and keeps them to check the shares against. */
  Map<ParticipantId, SecretScalar> deal(
      B own, Map<ParticipantId, B> fromOthers, BiConsumer<ParticipantId, B> verify) {
    requireFromOthers(fromOthers.keySet());
    new TreeMap<>(fromOthers).forEach(verify);
    Polynomial polynomial = takeOnce(undealt);
    broadcasts.putAll(fromOthers);
    broadcasts.put(self, own);
    ownShare.set(polynomial.shareOf(self));
    Map<ParticipantId, SecretScalar> shares = new TreeMap<>();
    others.forEach(id -> shares.put(id, polynomial.shareOf(id)));
    return Collections.unmodifiableMap(shares);
  }

  /** Everyone's, once {@link #deal} has taken them. */
  Collection<B> broadcasts() {
    return broadcasts.values();
  }

  /** The sum of all shares, each checked against the point that its sender committed to. */
  Scalar collect(Map<ParticipantId, SecretScalar> received, Function<B, Point> expected) {
    try (SecretScalar own = takeOnce(ownShare)) {
      requireFromOthers(received.keySet());
      Scalar sum = own.value();
      for (ParticipantId sender : others) {
        Scalar share = requireNonNull(received.get(sender)).value();
        if (!Point.baseTimes(share)
            .equals(expected.apply(requireNonNull(broadcasts.get(sender))))) {
          throw sender.blame(
              ErrorCode.INVALID_SHARE, "sent a share that does not match its commitment");
        }
        sum = sum.plus(share);
      }
      return sum;
    }
  }

  private static <T> T takeOnce(AtomicReference<@Nullable T> state) {
    T value = state.getAndSet(null);
    if (value == null) {
      throw new Refusal(ErrorCode.INVALID_STATE, "each step is taken once, and in order");
    }
    return value;
  }
}
