package dev.quorate.core.quorum;

import dev.quorate.core.Samples;
import dev.quorate.core.crypto.Ed25519PublicKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** A signer set over numbered keys, with a naive evaluator that shares no code with the product. */
public record Tree(int threshold, List<Integer> keys, List<Tree> subsets) {
  public static final int KEY_COUNT = 7;
  static final List<Ed25519PublicKey> KEYS = Samples.keys(IntStream.range(0, KEY_COUNT).toArray());

  /** Up to four levels over few keys, so overlap is common. Some subsets repeat or are mirrored. */
  public static Arbitrary<Tree> any(boolean onlyValid) {
    return Arbitraries.randomValue(random -> grow(random, random.nextInt(4), onlyValid));
  }

  private static Tree grow(Random random, int levelsBelow, boolean onlyValid) {
    List<Tree> subsets = new ArrayList<>();
    for (int i = levelsBelow == 0 ? 0 : random.nextInt(4); i > 0; i--) {
      subsets.add(grow(random, levelsBelow - 1, onlyValid));
    }
    if (!subsets.isEmpty() && random.nextInt(3) == 0) {
      subsets.add(random.nextBoolean() ? subsets.get(0) : subsets.get(0).mirrored());
    }
    List<Integer> keys =
        random.ints(random.nextInt(4) + (subsets.isEmpty() ? 1 : 0), 0, KEY_COUNT).boxed().toList();
    int size = keys.size() + subsets.size();
    boolean invalid = !onlyValid && random.nextInt(25) == 0;
    return new Tree(
        invalid ? random.nextInt(2) * (size + 1) : 1 + random.nextInt(size), keys, subsets);
  }

  private Tree mirrored() {
    List<Integer> reversed = new ArrayList<>(keys);
    Collections.reverse(reversed);
    return new Tree(threshold, reversed, subsets);
  }

  public Quorum toQuorum() {
    return Quorum.imported(
        threshold,
        keys.stream().map(KEYS::get).toList(),
        subsets.stream().map(Tree::toQuorum).toList());
  }

  boolean valid() {
    return threshold > 0
        && threshold <= keys.size() + subsets.size()
        && subsets.stream().allMatch(Tree::valid);
  }

  /** The keys that count, or empty for failure. */
  Optional<Set<Integer>> evaluate(Collection<Integer> signers) {
    List<Set<Integer>> scoring =
        Stream.concat(
                keys.stream().distinct().filter(signers::contains).map(Set::of),
                subsets.stream().distinct().flatMap(subset -> subset.evaluate(signers).stream()))
            .toList();
    return valid() && scoring.size() >= threshold
        ? Optional.of(scoring.stream().flatMap(Set::stream).collect(Collectors.toSet()))
        : Optional.empty();
  }
}
