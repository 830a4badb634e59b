package dev.quorate.core.quorum;

import static dev.quorate.core.ErrorCode.INVALID_KEY;
import static dev.quorate.core.ErrorCode.INVALID_QUORUM;
import static dev.quorate.core.ErrorCode.INVALID_SIGNATURE;
import static dev.quorate.core.ErrorCode.QUORUM_NOT_MET;
import static dev.quorate.core.ErrorCode.UNKNOWN_SIGNER;
import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.approvals;
import static dev.quorate.core.Samples.key;
import static dev.quorate.core.Samples.keys;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuorumTest {
  private static final Message MESSAGE = () -> new byte[] {42};
  private final Quorum twoOfThree = Quorum.of(2, keys(1, 2, 3));

  @Test
  void refusesARepeatedKeyAtCreation() {
    assertBlames(key(1), INVALID_QUORUM, () -> Quorum.of(2, keys(1, 1, 2)));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 4})
  void refusesAThresholdOutsideOneToN(int threshold) {
    assertRefused(INVALID_QUORUM, () -> Quorum.of(threshold, keys(1, 2, 3)));
  }

  @Test
  void refusesASmallOrderKeyAtCreation() {
    Ed25519PublicKey identity = Ed25519PublicKey.fromHex("01" + "00".repeat(31));
    assertBlames(identity, INVALID_KEY, () -> Quorum.of(1, List.of(key(1), identity)));
  }

  @Test
  void oneKeyCountsOnceEvenWithTwoDifferentValidSignatures() {
    // Made with the noble-curves library, with the nonce 5 in place of the derived one.
    Approval second =
        new Approval(
            key(1),
            Ed25519Signature.fromHex(
                "edc876d6831fd2105d0b4389ca2e283166469289146e2ce06faefe98b22548df"
                    + "c8f9396b7fe974dc1e1c294004e1c7d49513cd09f0af93dee211a3925786aa0d"));
    Approval first = approvals(MESSAGE, 1).get(0);

    assertThat(second).isNotEqualTo(first);
    assertRefused(QUORUM_NOT_MET, () -> twoOfThree.verify(MESSAGE, List.of(first, second)));
  }

  @Test
  void aForeignKeyRefusesEvenASufficientList() {
    assertBlames(
        key(4), UNKNOWN_SIGNER, () -> twoOfThree.verify(MESSAGE, approvals(MESSAGE, 1, 2, 4)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anInvalidSignatureRefusesEvenASufficientList(int signer) {
    List<Approval> offered = new ArrayList<>(approvals(MESSAGE, 1, 2));
    offered.addAll(approvals(() -> new byte[] {43}, signer));

    assertBlames(key(signer), INVALID_SIGNATURE, () -> twoOfThree.verify(MESSAGE, offered));
  }

  @Property(seed = "4")
  void countsDistinctKeysInAnyOrderAndReturnsThemSorted(
      @ForAll @IntRange(min = 1, max = 5) int threshold,
      @ForAll @Size(max = 8) List<@IntRange(min = 1, max = 5) Integer> signers) {
    Quorum quorum = Quorum.of(threshold, keys(1, 2, 3, 4, 5));
    List<Approval> offered = approvals(MESSAGE, signers.stream().mapToInt(n -> n).toArray());
    List<String> distinct = signers.stream().map(n -> key(n).toHex()).distinct().sorted().toList();

    if (distinct.size() < threshold) {
      assertRefused(QUORUM_NOT_MET, () -> quorum.verify(MESSAGE, offered));
    } else {
      assertThat(quorum.verify(MESSAGE, offered))
          .map(each -> each.key().toHex())
          .isEqualTo(distinct);
    }
  }
}
