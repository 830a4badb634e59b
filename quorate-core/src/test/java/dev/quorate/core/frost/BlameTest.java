package dev.quorate.core.frost;

import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.frost.Groups.each;
import static dev.quorate.core.frost.Groups.exchange;
import static dev.quorate.core.frost.Groups.fromOthers;
import static dev.quorate.core.frost.Groups.id;
import static dev.quorate.core.frost.Groups.ids;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.crypto.Ed25519Signature;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlameTest {
  private static final Set<ParticipantId> ALL = ids(1, 2, 300);
  private final Groups groups = new Groups(1);
  private final Map<ParticipantId, KeyShare> shares = groups.deal(2, ALL);
  private final SecretScalar stray = SecretScalar.random(groups.random);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 300})
  void aggregationNamesWhoeverSentABadShare(int culprit) {
    Groups.Signing signing = groups.answer(shares);
    signing.answers().put(id(culprit), groups.answer(shares).answers().get(id(culprit)));

    assertBlames(
        culprit,
        ErrorCode.INVALID_SHARE,
        () ->
            signing
                .round()
                .aggregate(signing.answers(), shares.get(id(1)).commitment()::verifyingShare));
  }

  @Test
  void aggregationNeedsAShareFromEverySigner() {
    Groups.Signing signing = groups.answer(shares);
    signing.answers().remove(id(2));

    assertRefused(
        ErrorCode.INVALID_INPUT,
        () -> signing.round().aggregate(signing.answers(), id -> stray.publicElement()));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 300})
  void aDkgNamesTheSenderOfABadBroadcast(int culprit) {
    var parties = groups.startDkg(2, ALL);
    var heard = fromOthers(id(1), ALL, id -> parties.get(id).broadcast());
    Dkg.Broadcast honest = heard.get(id(culprit));
    Dkg.Broadcast copied = parties.get(id(1)).broadcast();
    Map<Dkg.Broadcast, ErrorCode> faults =
        Map.of(
            copied,
            ErrorCode.INVALID_PROOF,
            new Dkg.Broadcast(copied.commitment(), honest.proof()),
            ErrorCode.INVALID_PROOF,
            new Dkg.Broadcast(honest.commitment(), Ed25519Signature.fromHex("ff".repeat(64))),
            ErrorCode.INVALID_PROOF,
            Dkg.start(id(culprit), 1, ALL, groups.random).broadcast(),
            ErrorCode.INVALID_SHARE,
            Dkg.start(id(culprit), 3, ALL, groups.random).broadcast(),
            ErrorCode.INVALID_SHARE);

    faults.forEach(
        (broadcast, code) -> {
          heard.put(id(culprit), broadcast);
          assertBlames(culprit, code, () -> parties.get(id(1)).deal(heard));
        });
    heard.remove(id(culprit));
    assertBlames(culprit, ErrorCode.INVALID_INPUT, () -> parties.get(id(1)).deal(heard));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 300})
  void aDkgAndARefreshNameTheSenderOfABadShare(int culprit) {
    var dkg = groups.startDkg(2, ALL);
    var refresh = groups.startRefresh(shares);
    var ofDkg = exchange(dkg, Dkg::broadcast, Dkg::deal).get(id(1));
    var ofRefresh = exchange(refresh, Refresh::broadcast, Refresh::deal).get(id(1));
    ofDkg.put(id(culprit), stray);
    ofRefresh.put(id(culprit), stray);

    assertBlames(culprit, ErrorCode.INVALID_SHARE, () -> dkg.get(id(1)).finish(ofDkg));
    assertBlames(culprit, ErrorCode.INVALID_SHARE, () -> refresh.get(id(1)).finish(ofRefresh));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aRefreshNamesWhoeverWouldChangeTheThreshold(int degree) {
    var parties = groups.startRefresh(shares);
    var heard =
        Map.of(
            id(2),
            parties.get(id(2)).broadcast(),
            id(300),
            new Refresh.Broadcast(Collections.nCopies(degree, stray.publicElement())));

    assertBlames(300, ErrorCode.INVALID_SHARE, () -> parties.get(id(1)).deal(heard));
  }

  @Test
  void theStepsOfADkgAreTakenOnceAndInOrder() {
    var parties = groups.startDkg(2, ALL);
    Dkg first = parties.get(id(1));
    assertRefused(ErrorCode.INVALID_STATE, () -> first.finish(Map.of()));
    var inbox = exchange(parties, Dkg::broadcast, Dkg::deal).get(id(1));

    assertRefused(ErrorCode.INVALID_STATE, () -> exchange(parties, Dkg::broadcast, Dkg::deal));
    assertThat(first.finish(inbox).commitment())
        .isEqualTo(Dkg.combine(parties.values().stream().map(Dkg::broadcast).toList()));
    assertRefused(ErrorCode.INVALID_STATE, () -> first.finish(inbox));
  }

  @Test
  void aDealtOrRepairedShareMustMatchTheCommitment() {
    SharingCommitment commitment = shares.get(id(1)).commitment();
    SecretScalar oneSum = groups.repairSums(id(1), each(ids(2, 300), shares::get)).get(0);

    assertRefused(
        ErrorCode.INVALID_SHARE, () -> new KeyShare(id(2), shares.get(id(1)).share(), commitment));
    assertRefused(
        ErrorCode.INVALID_SHARE, () -> Repair.finish(id(1), List.of(oneSum, stray), commitment));
  }

  @Test
  void aRepairNeedsAThresholdOfHelpersOtherThanTheReceiver() {
    for (Set<ParticipantId> helpers : List.of(ids(2), ids(1, 2))) {
      assertRefused(
          ErrorCode.INVALID_INPUT, () -> groups.repairSums(id(1), each(helpers, shares::get)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 4})
  void aThresholdOutsideOneToNIsRefused(int threshold) {
    assertRefused(ErrorCode.INVALID_INPUT, () -> groups.deal(threshold, ALL));
    assertRefused(ErrorCode.INVALID_INPUT, () -> groups.startDkg(threshold, ALL));
  }
}
