package dev.quorate.core.quorum;

import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.key;
import static dev.quorate.core.Samples.keys;
import static dev.quorate.core.Samples.privateKey;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;

class NestedQuorumTest {
  private static final Message MESSAGE = () -> new byte[] {7};

  @Provide
  Arbitrary<Tree> trees() {
    return Tree.any(false);
  }

  /** Signer number {@code KEY_COUNT} is in no tree. */
  @Property(seed = "53", tries = 1000)
  void matchingAgreesWithANaiveEvaluator(
      @ForAll("trees") Tree tree,
      @ForAll @Size(max = 12) List<@IntRange(max = Tree.KEY_COUNT) Integer> signers) {
    List<String> expected =
        tree.evaluate(signers).filter(met -> signers.size() <= 10).orElse(Set.of()).stream()
            .map(number -> key(number).toHex())
            .sorted()
            .toList();

    assertThat(tree.toQuorum().isValid()).isEqualTo(tree.valid());
    assertThat(
            tree.toQuorum().match(MESSAGE, signatures(signers.stream().mapToInt(n -> n).toArray())))
        .map(Ed25519PublicKey::toHex)
        .isEqualTo(expected);

    Statistics.collect(!tree.valid() ? "invalid" : expected.isEmpty() ? "unmet" : "met");
    Statistics.coverage(
        seen ->
            Stream.of("invalid", "unmet", "met")
                .forEach(outcome -> seen.check(outcome).count(count -> count > 50)));
  }

  @Test
  void aKeyInTwoGroupsApprovesAloneButOnlyWhenAskedFor() {
    List<Quorum> groups = List.of(Quorum.of(1, keys(1, 2)), Quorum.of(1, keys(1, 3)));
    assertBlames(key(1), ErrorCode.INVALID_QUORUM, () -> Quorum.of(2, List.of(), groups));

    Quorum quorum = Quorum.overlapping(2, List.of(), groups);

    assertThat(quorum.match(MESSAGE, signatures(1))).containsExactly(key(1));
    assertThat(quorum.match(MESSAGE, signatures(2))).isEmpty();
    assertThat(quorum.sharedKeys()).containsExactly(key(1));
    assertThat(new QuorumAnalysis(quorum).toApprove(Set.of()))
        .contains(new QuorumAnalysis.Fewest(keys(1), 1));
  }

  @Test
  void groupsAreRepeatsOnlyIfTheirOrderIsTheSame() {
    Quorum forwards = Quorum.of(1, keys(1, 2));
    Quorum backwards = Quorum.of(1, keys(2, 1));

    assertThat(
            Quorum.imported(2, List.of(), List.of(forwards, backwards))
                .match(MESSAGE, signatures(1)))
        .containsExactly(key(1));
    assertThat(
            Quorum.imported(2, List.of(), List.of(forwards, forwards))
                .match(MESSAGE, signatures(1, 2)))
        .isEmpty();
    assertRefused(
        ErrorCode.INVALID_QUORUM,
        () -> Quorum.overlapping(2, List.of(), List.of(forwards, forwards)));
  }

  @Test
  void anEleventhSignatureFailsEvenIfItIsARepeat() {
    Quorum quorum = Quorum.of(1, keys(1));

    assertThat(quorum.match(MESSAGE, Collections.nCopies(10, privateKey(1).sign(MESSAGE))))
        .containsExactly(key(1));
    assertThat(quorum.match(MESSAGE, Collections.nCopies(11, privateKey(1).sign(MESSAGE))))
        .isEmpty();
  }

  @Test
  void aSmallOrderKeyLoadsAndNeverCounts() {
    Ed25519PublicKey identity = Ed25519PublicKey.fromHex("01" + "00".repeat(31));
    Quorum quorum =
        Quorum.fromProtobuf(Quorum.imported(1, List.of(identity, key(1)), List.of()).toProtobuf());

    assertThat(quorum.match(MESSAGE, List.of(Ed25519Signature.fromHex("01" + "00".repeat(63)))))
        .isEmpty();
    assertThat(new QuorumAnalysis(quorum).toBlock().keys()).containsExactly(key(1));
    assertThat(new QuorumAnalysis(quorum).toApprove(Set.of()).orElseThrow().keys())
        .containsExactly(key(1));
  }

  private static List<Ed25519Signature> signatures(int... signers) {
    return IntStream.of(signers).mapToObj(number -> privateKey(number).sign(MESSAGE)).toList();
  }
}
