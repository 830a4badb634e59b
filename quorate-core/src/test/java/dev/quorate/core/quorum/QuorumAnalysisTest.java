package dev.quorate.core.quorum;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Samples;
import dev.quorate.core.quorum.QuorumAnalysis.Fewest;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class QuorumAnalysisTest {
  private static final List<Integer> EVERYONE = IntStream.range(0, Tree.KEY_COUNT).boxed().toList();

  @Provide
  Arbitrary<Tree> trees() {
    return Tree.any(true);
  }

  @Property(seed = "11", tries = 300)
  void theFewestKeysThatCompleteEqualBruteForce(
      @ForAll("trees") Tree tree,
      @ForAll @Size(max = 3) Set<@IntRange(max = Tree.KEY_COUNT - 1) Integer> signed) {
    Predicate<List<Integer>> completes =
        more -> tree.evaluate(Stream.concat(signed.stream(), more.stream()).toList()).isPresent();

    Optional<Fewest> found =
        new QuorumAnalysis(tree.toQuorum())
            .toApprove(signed.stream().map(Tree.KEYS::get).collect(Collectors.toSet()));

    assertThat(found.isPresent()).isEqualTo(completes.test(EVERYONE));
    found.ifPresent(fewest -> assertSmallest(fewest, completes));
  }

  @Property(seed = "12", tries = 300)
  void theFewestKeysThatBlockEqualBruteForce(@ForAll("trees") Tree tree) {
    assertSmallest(
        new QuorumAnalysis(tree.toQuorum()).toBlock(),
        lost ->
            tree.evaluate(EVERYONE.stream().filter(key -> !lost.contains(key)).toList()).isEmpty());
  }

  /** One key of every pair must sign: a vertex cover, over too many shared keys to search. */
  @Property(seed = "13", tries = 20)
  void boundsEncloseTheTruthWhenManyKeysAreShared(@ForAll long seed) {
    int count = 17;
    Random random = new Random(seed);
    List<int[]> pairs =
        IntStream.range(0, 2 * count)
            .mapToObj(
                i -> new int[] {i % count, (i + (i < count ? 1 : 2 + random.nextInt(5))) % count})
            .toList();
    int truth =
        IntStream.range(0, 1 << count)
            .filter(
                chosen ->
                    pairs.stream()
                        .allMatch(pair -> (chosen & ((1 << pair[0]) | (1 << pair[1]))) != 0))
            .map(Integer::bitCount)
            .min()
            .orElseThrow();
    Quorum oneOfEach =
        Quorum.overlapping(
            pairs.size(),
            List.of(),
            pairs.stream().map(pair -> Quorum.of(1, Samples.keys(pair))).toList());
    Quorum bothOfAny =
        Quorum.overlapping(
            1, List.of(), pairs.stream().map(pair -> Quorum.of(2, Samples.keys(pair))).toList());

    Fewest approving = new QuorumAnalysis(oneOfEach).toApprove(Set.of()).orElseThrow();
    Fewest blocking = new QuorumAnalysis(bothOfAny).toBlock();

    assertThat(List.of(approving, blocking))
        .allSatisfy(
            bounds -> {
              assertThat(bounds.isExact()).isFalse();
              assertThat(truth).isBetween(bounds.atLeast(), bounds.keys().size());
              assertThat(pairs)
                  .allMatch(pair -> !Collections.disjoint(Samples.keys(pair), bounds.keys()));
            });
  }

  @Test
  void figuresStayExactForManyKeysThatAreNotShared() {
    List<Quorum> groups =
        IntStream.range(0, 20)
            .mapToObj(
                group ->
                    Quorum.of(
                        4, Samples.keys(IntStream.range(10 * group, 10 * group + 10).toArray())))
            .toList();
    QuorumAnalysis analysis = new QuorumAnalysis(Quorum.of(15, List.of(), groups));

    assertThat(List.of(analysis.toApprove(Set.of()).orElseThrow(), analysis.toBlock()))
        .allMatch(Fewest::isExact)
        .map(Fewest::atLeast)
        .containsExactly(15 * 4, 6 * 7);
  }

  private static void assertSmallest(Fewest found, Predicate<List<Integer>> suffices) {
    int smallest =
        IntStream.range(0, 1 << Tree.KEY_COUNT)
            .mapToObj(bits -> EVERYONE.stream().filter(key -> (bits & (1 << key)) != 0).toList())
            .filter(suffices)
            .mapToInt(List::size)
            .min()
            .orElseThrow();

    assertThat(found.isExact()).isTrue();
    assertThat(found.keys().stream().map(Tree.KEYS::indexOf).toList())
        .hasSize(smallest)
        .matches(keys -> suffices.test(List.copyOf(keys)));
  }
}
