package dev.quorate.core.quorum;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * How few keys decide a quorum. Answers are exact unless many keys are in several groups, where the
 * question is NP-hard and the answer may be a pair of bounds.
 */
public final class QuorumAnalysis {
  private static final long SEARCH_BUDGET = 400_000;
  private static final int MAX_SEARCHED_KEYS = 16;

  private final Quorum quorum;
  private final Set<Ed25519PublicKey> unusable;

  /**
   * A smallest set of keys, or the smallest that was found.
   *
   * @param atLeast no set with fewer keys than this will do
   */
  public record Fewest(List<Ed25519PublicKey> keys, int atLeast) {
    public Fewest {
      keys = List.copyOf(keys);
    }

    public boolean isExact() {
      return keys.size() == atLeast;
    }
  }

  /** What to look for: how many members each group needs, and which keys are given or ruled out. */
  private record Goal(
      ToLongFunction<Quorum> needed,
      Predicate<Ed25519PublicKey> given,
      Predicate<Ed25519PublicKey> barred) {}

  public QuorumAnalysis(Quorum quorum) {
    if (!quorum.isValid()) {
      throw new Refusal(
          ErrorCode.INVALID_QUORUM,
          "a threshold is 0 or above its number of members, so nothing can be approved");
    }
    this.quorum = quorum;
    this.unusable =
        quorum.allKeys().stream()
            .filter(key -> !isEnrollable(key))
            .collect(Collectors.toUnmodifiableSet());
  }

  /** Keys of small order and the like, whose signatures never verify. */
  public Set<Ed25519PublicKey> unusableKeys() {
    return unusable;
  }

  /** The fewest further keys that would approve; empty if no set of keys can. */
  public Optional<Fewest> toApprove(Set<Ed25519PublicKey> signed) {
    return search(new Goal(Quorum::threshold, signed::contains, unusable::contains));
  }

  /** The fewest keys whose loss leaves the rest unable to approve. */
  public Fewest toBlock() {
    return search(
            new Goal(
                group -> distinctMembers(group) - group.threshold() + 1,
                unusable::contains,
                key -> false))
        .orElseThrow();
  }

  /** Once each shared key is decided, the groups are independent and the greedy choice is best. */
  private Optional<Fewest> search(Goal goal) {
    List<Ed25519PublicKey> shared =
        quorum.sharedKeys().stream().filter(goal.given().or(goal.barred()).negate()).toList();
    Optional<Set<Ed25519PublicKey>> greedy = cheapest(quorum, goal);
    if (greedy.isEmpty()) {
      return Optional.empty();
    }
    Set<Ed25519PublicKey> best = greedy.get();
    if (shared.size() > MAX_SEARCHED_KEYS || (size(quorum) << shared.size()) > SEARCH_BUDGET) {
      Set<Ed25519PublicKey> free = Set.copyOf(shared);
      int unshared =
          cheapest(quorum, new Goal(goal.needed(), goal.given().or(free::contains), goal.barred()))
              .orElseThrow()
              .size();
      return Optional.of(new Fewest(sorted(best), Math.max(unshared, Math.min(1, best.size()))));
    }
    for (int choice = 0; choice < 1 << shared.size(); choice++) {
      Set<Ed25519PublicKey> chosen = new HashSet<>();
      BitSet.valueOf(new long[] {choice}).stream().forEach(index -> chosen.add(shared.get(index)));
      Optional<Set<Ed25519PublicKey>> rest =
          cheapest(
              quorum,
              new Goal(
                  goal.needed(),
                  goal.given().or(chosen::contains),
                  goal.barred().or(shared::contains)));
      if (rest.isPresent() && rest.get().size() + chosen.size() < best.size()) {
        chosen.addAll(rest.get());
        best = chosen;
      }
    }
    return Optional.of(new Fewest(sorted(best), best.size()));
  }

  private static Optional<Set<Ed25519PublicKey>> cheapest(Quorum group, Goal goal) {
    List<Set<Ed25519PublicKey>> ways = new ArrayList<>();
    for (Ed25519PublicKey key : new LinkedHashSet<>(group.keys())) {
      if (goal.given().test(key)) {
        ways.add(Set.of());
      } else if (!goal.barred().test(key)) {
        ways.add(Set.of(key));
      }
    }
    new LinkedHashSet<>(group.groups())
        .forEach(member -> cheapest(member, goal).ifPresent(ways::add));
    long needed = Math.max(0, goal.needed().applyAsLong(group));
    if (ways.size() < needed) {
      return Optional.empty();
    }
    return Optional.of(
        ways.stream()
            .sorted(Comparator.comparingInt(Set::size))
            .limit(needed)
            .flatMap(Set::stream)
            .collect(Collectors.toSet()));
  }

  private static long distinctMembers(Quorum group) {
    return group.keys().stream().distinct().count() + group.groups().stream().distinct().count();
  }

  private static long size(Quorum group) {
    return 1 + group.keys().size() + group.groups().stream().mapToLong(QuorumAnalysis::size).sum();
  }

  private static List<Ed25519PublicKey> sorted(Set<Ed25519PublicKey> keys) {
    return keys.stream().sorted().toList();
  }

  private static boolean isEnrollable(Ed25519PublicKey key) {
    try {
      key.requireEnrollable();
      return true;
    } catch (Refusal unusable) {
      return false;
    }
  }
}
