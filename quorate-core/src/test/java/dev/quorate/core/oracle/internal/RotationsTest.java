package dev.quorate.core.oracle.internal;

import static dev.quorate.core.ErrorCode.INVALID_QUORUM;
import static dev.quorate.core.ErrorCode.INVALID_STATE;
import static dev.quorate.core.ErrorCode.KEY_REVOKED;
import static dev.quorate.core.ErrorCode.QUORUM_NOT_MET;
import static dev.quorate.core.ErrorCode.SIGNER_SET_DEPRECATED;
import static dev.quorate.core.ErrorCode.UNKNOWN_SIGNER;
import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.content;
import static dev.quorate.core.Samples.key;
import static dev.quorate.core.Samples.keys;
import static dev.quorate.core.Samples.market;
import static dev.quorate.core.Samples.signed;
import static dev.quorate.core.Samples.signedBy;
import static dev.quorate.core.Samples.signerSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RotationsTest {
  private final SignerSet old = signerSet(1);
  private final SignerSet next = signerSet(2);
  private final Market active = market(Market.Status.ACTIVE);
  private final Market rotating = Rotations.schedule(active, next, 1000, 500);
  private final SignerSet amended = Rotations.amend(old, keys(14), 3, 1000);
  private final Bundle bundle = signed(content(BTC, 42, "UP"), 1, 1);

  @Test
  void anAddedKeyAndANewThresholdCountOnlyAfterTheTimelock() {
    amended.at(999).verify(bundle);
    assertRefused(UNKNOWN_SIGNER, () -> amended.at(999).verify(signedBy(bundle, 11, 12, 14)));

    amended.at(1000).verify(signedBy(bundle, 11, 12, 14));
    assertRefused(QUORUM_NOT_MET, () -> amended.at(1000).verify(bundle));
  }

  @Test
  void repeatingAnAmendmentChangesNothingBeforeOrAfterItsTime() {
    assertThat(Rotations.amend(amended, keys(14), 3, 5)).isEqualTo(amended);
    assertThat(Rotations.amend(amended.at(1000), keys(14), 3, 2000)).isEqualTo(amended.at(1000));
  }

  @Test
  void aPendingAmendmentBlocksAnotherUntilCancelled() {
    assertRefused(INVALID_STATE, () -> Rotations.amend(amended, keys(15), 3, 1000));
    assertThat(Rotations.cancelAmendment(amended)).isEqualTo(old);
  }

  @Test
  void refusesAnAmendmentThatCouldNeverBeMet() {
    SignerSet weakened =
        new SignerSet(
            old.id(),
            old.quorum(),
            old.sequencePolicy(),
            old.replayGuard(),
            old.status(),
            false,
            Set.of(key(11)),
            null);

    assertRefused(INVALID_QUORUM, () -> Rotations.amend(old, keys(14), 5, 0));
    assertRefused(INVALID_QUORUM, () -> Rotations.amend(old, keys(14, 14), 2, 0));
    assertRefused(INVALID_QUORUM, () -> Rotations.amend(weakened, keys(14), 4, 0));
  }

  @ParameterizedTest
  @CsvSource({"999,true,false", "1000,true,true", "1499,true,true", "1500,false,true"})
  void bothSetsCountOnlyDuringTheTransition(long nowMs, boolean oldCounts, boolean nextCounts) {
    assertThat(rotating.at(nowMs).accepts(old.id())).isEqualTo(oldCounts);
    assertThat(rotating.at(nowMs).accepts(next.id())).isEqualTo(nextCounts);
  }

  @Test
  void schedulingAgainNeitherMovesTheTimelockNorChangesTheTarget() {
    assertThat(Rotations.schedule(rotating, next, 1, 0)).isEqualTo(rotating);
    assertRefused(INVALID_STATE, () -> Rotations.schedule(rotating, signerSet(3), 1, 0));
  }

  @Test
  void aRotationCanBeCancelledOnlyBeforeItActivates() {
    assertThat(Rotations.cancel(rotating.at(999))).isEqualTo(active);
    assertRefused(INVALID_STATE, () -> Rotations.cancel(rotating.at(1000)));
  }

  @Test
  void aRetiredMarketDoesNotRotateOrHoldItsSet() {
    Market retired = market(Market.Status.DEPRECATED);

    assertRefused(INVALID_STATE, () -> Rotations.schedule(retired, next, 0, 0));
    assertThat(Rotations.deprecate(old, List.of(retired)).status())
        .isEqualTo(SignerSet.Status.DEPRECATED);
  }

  @Test
  void aSetThatAMarketUsesOrAwaitsCannotBeDeprecated() {
    assertRefused(INVALID_STATE, () -> Rotations.deprecate(old, List.of(rotating.at(1499))));
    assertRefused(INVALID_STATE, () -> Rotations.deprecate(next, List.of(rotating.at(0))));
  }

  @Test
  void aDeprecatedSetIsGoodForOldUpdatesAndNothingElse() {
    SignerSet ended = Rotations.deprecate(old, List.of(rotating.at(1500)));

    ended.verifyHistorical(bundle);
    assertRefused(SIGNER_SET_DEPRECATED, () -> ended.verify(bundle));
    assertRefused(SIGNER_SET_DEPRECATED, () -> Rotations.amend(ended, keys(14), 2, 0));
    assertRefused(SIGNER_SET_DEPRECATED, () -> Rotations.schedule(rotating.at(1500), ended, 0, 0));
    assertRefused(SIGNER_SET_DEPRECATED, () -> Rotations.compromise(next, ended));
  }

  @Test
  void aCompromisedSetStaysVoidEvenForOldUpdates() {
    SignerSet voided = Rotations.compromise(amended, next);

    for (SignerSet later :
        List.of(
            voided.at(1000),
            Rotations.deprecate(voided, List.of()),
            Rotations.cancelAmendment(voided))) {
      assertRefused(SIGNER_SET_DEPRECATED, () -> later.verifyHistorical(bundle));
    }
  }

  @Test
  void anEmergencyReplacementNeitherHoldsNorAwaitsACompromisedKey() {
    SignerSet awaiting = Rotations.amend(next, keys(12), 2, 1000);

    assertBlames(key(12), KEY_REVOKED, () -> Rotations.compromise(old, awaiting));
    assertBlames(key(12), KEY_REVOKED, () -> Rotations.compromise(old, awaiting.at(1000)));
    assertRefused(KEY_REVOKED, () -> Rotations.compromise(old, old));
  }

  @Test
  void anEmergencySkipsTheTimelockOnlyWhileTheMarketIsPaused() {
    assertRefused(INVALID_STATE, () -> Rotations.evacuate(active, old.id(), next.id()));

    Market moved = Rotations.evacuate(market(Market.Status.PAUSED), old.id(), next.id());

    assertThat(moved.signerSet()).isEqualTo(next.id());
    assertThat(moved.refersTo(old.id())).isFalse();
    assertThat(moved.status()).isEqualTo(Market.Status.PAUSED);
  }

  @Test
  void anEmergencyDropsACompromisedSetFromEitherEndOfARotation() {
    SignerSetId spare = new SignerSetId(3);

    assertThat(Rotations.evacuate(rotating.at(0), next.id(), spare)).isEqualTo(active);
    assertThat(Rotations.evacuate(rotating.at(1000), old.id(), spare)).isEqualTo(rotating.at(1500));
  }
}
