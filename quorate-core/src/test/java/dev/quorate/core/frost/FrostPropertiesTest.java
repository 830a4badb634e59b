package dev.quorate.core.frost;

import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.frost.Groups.each;
import static dev.quorate.core.frost.Groups.hex;
import static dev.quorate.core.frost.Groups.id;
import static dev.quorate.core.frost.Groups.jdkAccepts;
import static dev.quorate.core.frost.Groups.keyOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import java.util.HashMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FrostPropertiesTest {
  @Property(tries = 25, seed = "9591")
  void anyThresholdOfDealtSharesSignsForTheDealersKey(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int threshold,
      @ForAll @IntRange(max = 3) int spare) {
    Groups groups = new Groups(seed);
    SecretScalar secret = SecretScalar.random(groups.random);
    var shares = Dealer.split(secret, threshold, groups.anyIds(threshold + spare), groups.random);

    assertThat(jdkAccepts(secret.publicElement(), groups.sign(groups.pick(threshold, shares))))
        .isTrue();
    assertThat(jdkAccepts(secret.publicElement(), groups.sign(shares))).isTrue();
  }

  @Property(tries = 15, seed = "9591")
  void aDkgGivesEveryoneOneKeyThatNeedsTheWholeThreshold(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 4) int threshold,
      @ForAll @IntRange(max = 2) int spare) {
    Groups groups = new Groups(seed);
    var shares = groups.dkg(threshold, groups.anyIds(threshold + spare));

    assertThat(shares.values().stream().map(KeyShare::commitment).distinct()).hasSize(1);
    assertThat(jdkAccepts(keyOf(shares), groups.sign(groups.pick(threshold, shares)))).isTrue();
    assertRefused(ErrorCode.QUORUM_NOT_MET, () -> groups.sign(groups.pick(threshold - 1, shares)));
  }

  @Property(tries = 15, seed = "9591")
  void aRefreshKeepsTheKeyAndOldSharesDoNotCombineWithNewOnes(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 4) int threshold) {
    Groups groups = new Groups(seed);
    var old = groups.deal(threshold, groups.anyIds(threshold + 2));
    var signers = groups.pick(threshold, groups.refresh(groups.pick(threshold + 1, old)));

    assertThat(jdkAccepts(keyOf(old), groups.sign(signers))).isTrue();
    ParticipantId stale = signers.keySet().iterator().next();
    SharingCommitment renewed = signers.put(stale, old.get(stale)).commitment();
    Groups.Signing mixed = groups.answer(signers);
    assertBlames(
        stale,
        ErrorCode.INVALID_SHARE,
        () -> mixed.round().aggregate(mixed.answers(), renewed::verifyingShare));
    assertThat(
            GroupElement.interpolate(
                each(signers.keySet(), id -> signers.get(id).share().publicElement())))
        .isNotEqualTo(keyOf(old));
  }

  @Property(tries = 15, seed = "9591")
  void aRepairRebuildsExactlyTheLostShare(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 4) int threshold,
      @ForAll boolean extraHelper) {
    Groups groups = new Groups(seed);
    var shares = new HashMap<>(groups.deal(threshold, groups.anyIds(threshold + 2)));
    KeyShare lost = shares.remove(groups.pick(1, shares).keySet().iterator().next());
    var sums = groups.repairSums(lost.id(), groups.pick(threshold + (extraHelper ? 1 : 0), shares));

    KeyShare repaired = Repair.finish(lost.id(), sums, lost.commitment());

    assertThat(hex(repaired.share())).isEqualTo(hex(lost.share()));
    assertThat(sums).extracting(Groups::hex).doesNotContain(hex(lost.share()));
    var signers = groups.pick(threshold - 1, shares);
    signers.put(lost.id(), repaired);
    assertThat(jdkAccepts(lost.commitment().groupKey(), groups.sign(signers))).isTrue();
  }
}
