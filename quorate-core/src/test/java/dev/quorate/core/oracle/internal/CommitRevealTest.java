package dev.quorate.core.oracle.internal;

import static dev.quorate.core.ErrorCode.COMMITMENT_EXISTS;
import static dev.quorate.core.ErrorCode.COMMITMENT_MISMATCH;
import static dev.quorate.core.ErrorCode.EPOCH_IN_FUTURE;
import static dev.quorate.core.ErrorCode.EPOCH_STALE;
import static dev.quorate.core.ErrorCode.INVALID_SIGNATURE;
import static dev.quorate.core.ErrorCode.MARKET_NOT_ACTIVE;
import static dev.quorate.core.ErrorCode.QUORUM_NOT_MET;
import static dev.quorate.core.ErrorCode.REVEAL_TOO_LATE;
import static dev.quorate.core.ErrorCode.SEQUENCE_REPLAYED;
import static dev.quorate.core.ErrorCode.SIGNER_SET_DEPRECATED;
import static dev.quorate.core.ErrorCode.TOO_LARGE;
import static dev.quorate.core.ErrorCode.UNKNOWN_SIGNER;
import static dev.quorate.core.ErrorCode.WRONG_SIGNER_SET;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.ETH;
import static dev.quorate.core.Samples.content;
import static dev.quorate.core.Samples.filled;
import static dev.quorate.core.Samples.market;
import static dev.quorate.core.Samples.signed;
import static dev.quorate.core.Samples.signedBy;
import static dev.quorate.core.Samples.signerSet;
import static dev.quorate.core.Samples.withApprovals;
import static dev.quorate.core.oracle.internal.MemoryLedger.END_MS;
import static dev.quorate.core.oracle.internal.MemoryLedger.EPOCH;
import static dev.quorate.core.oracle.internal.MemoryLedger.SALT;
import static dev.quorate.core.oracle.internal.MemoryLedger.START_MS;
import static dev.quorate.core.oracle.internal.MemoryLedger.update;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Commitment;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.MarketRules;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.replay.ReplayStrategy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommitRevealTest {
  private final MemoryLedger ledger = new MemoryLedger();
  private final Bundle first = update("UP", 1);
  private final Bundle second = update("DOWN", 2);

  @Test
  void aCommitOpensTheEpochAndOnlyTheRevealConsumesTheSequence() {
    assertThat(ledger.commit(first).status()).isEqualTo(Epoch.Status.OPEN);
    assertThat(ledger.sequencesConsumed()).isZero();

    assertThat(ledger.reveal(first).status()).isEqualTo(Epoch.Status.REVEALED);
    assertThat(ledger.sequencesConsumed()).isOne();
  }

  @Test
  void commitsStartFifteenSecondsBeforeTheWindow() {
    ledger.setTime(START_MS - 15_001);
    assertRefused(EPOCH_IN_FUTURE, () -> ledger.commit(first));

    ledger.setTime(START_MS - 15_000);
    assertThat(ledger.commit(first).commitments()).hasSize(1);
  }

  @Test
  void commitsStopTenMinutesAfterTheWindow() {
    ledger.setTime(END_MS + 600_001);
    assertRefused(EPOCH_STALE, () -> ledger.commit(first));

    ledger.setTime(END_MS + 600_000);
    assertThat(ledger.commit(first).commitments()).hasSize(1);
  }

  @Test
  void revealsStopTenMinutesAfterTheFirstCommit() {
    ledger.commit(first);
    ledger.setTime(START_MS + 600_001);
    ledger.commit(first);
    assertRefused(REVEAL_TOO_LATE, () -> ledger.reveal(first));

    ledger.setTime(START_MS + 600_000);
    assertThat(ledger.reveal(first).status()).isEqualTo(Epoch.Status.REVEALED);
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, Long.MAX_VALUE, (1L << 59) + EPOCH})
  void anEpochWhoseStartOverflowsIsInTheFuture(long bits) {
    Epoch distant = ledger.epoch(BTC, U64.fromBits(bits));
    assertRefused(
        EPOCH_IN_FUTURE,
        () -> ledger.rules(BTC).commit(distant, SALT, first.signerSet(), first.sequence()));
  }

  @Test
  void retriesChangeNothingHoweverLateTheyCome() {
    Epoch revealed = ledger.publish(first);
    ledger.publish(signed(content(ETH, EPOCH, "UP"), 1, 2));
    ledger.setTime(END_MS + 86_400_000);
    ledger.put(market(Market.Status.PAUSED));

    assertThat(ledger.commit(first)).isEqualTo(revealed);
    assertThat(ledger.reveal(first)).isEqualTo(revealed);
    assertThat(ledger.reveal(signedBy(first, 13, 12))).isEqualTo(revealed);
    assertThat(ledger.sequencesConsumed()).isEqualTo(2);
  }

  @Test
  void aRetryWithBadSignaturesIsNotConfirmed() {
    ledger.publish(first);

    assertRefused(QUORUM_NOT_MET, () -> ledger.reveal(signedBy(first, 11)));
    assertRefused(UNKNOWN_SIGNER, () -> ledger.reveal(signedBy(first, 11, 12, 99)));
  }

  @Test
  void aSecondCommitmentIsRefusedByDefault() {
    ledger.commit(first);

    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(second));
    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(update("DOWN", 1)));
    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(update("UP", 2)));
  }

  @Test
  void overwriteReplacesACommitmentButNeverAReveal() {
    useRules(9000, 64, true);
    ledger.commit(first);

    assertThat(ledger.commit(second).commitments()).hasSize(1);
    assertRefused(COMMITMENT_MISMATCH, () -> ledger.reveal(first));
    ledger.reveal(second);
    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(update("FLAT", 3)));
  }

  @Test
  void anOvertakenCommitmentMayReturnUnderANewSequenceWithTheSameContentOnly() {
    ledger.commit(first);
    ledger.publish(signed(content(ETH, EPOCH, "UP"), 1, 2));

    assertRefused(SEQUENCE_REPLAYED, () -> ledger.reveal(first));
    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(update("DOWN", 3)));
    assertThat(ledger.publish(update("UP", 3)).commitments()).hasSize(1);
  }

  @Test
  void aRevealMustMatchACommitmentInEveryPart() {
    assertRefused(COMMITMENT_MISMATCH, () -> ledger.reveal(first));
    Epoch committed = ledger.commit(first);

    assertRefused(COMMITMENT_MISMATCH, () -> ledger.reveal(committed, filled(0x23), first));
    for (Bundle other :
        List.of(update("DOWN", 1), update("UP", 2), signed(first.content(), 2, 1))) {
      assertRefused(COMMITMENT_MISMATCH, () -> ledger.reveal(other));
    }
  }

  @ParameterizedTest
  @CsvSource({"ETH_USD,1000", "BTC_USD,999"})
  void aCopiedCommitmentCannotBeRevealedInAnotherMarketOrEpoch(String name, long id) {
    MarketId market = new MarketId(name);
    Bytes32 hash = Commitment.hashOf(first.content().hash(), SALT);
    Epoch elsewhere =
        ledger
            .rules(market)
            .commit(ledger.epoch(market, U64.of(id)), hash, first.signerSet(), first.sequence());

    assertRefused(COMMITMENT_MISMATCH, () -> ledger.reveal(elsewhere, SALT, first));
  }

  @Test
  void aRefusedRevealLeavesItsSequenceFree() {
    ledger.commit(first);

    assertRefused(QUORUM_NOT_MET, () -> ledger.reveal(signedBy(first, 11, 11)));
    assertRefused(INVALID_SIGNATURE, () -> ledger.reveal(withApprovals(first, second.approvals())));
    assertThat(ledger.sequencesConsumed()).isZero();
    assertThat(ledger.reveal(first).status()).isEqualTo(Epoch.Status.REVEALED);
  }

  @Test
  void signaturesAreStoredOnceEachAndSortedByKey() {
    Bundle stored = ledger.publish(signedBy(first, 13, 11, 12, 11)).revealedBundles().get(0);
    assertThat(stored.approvals()).map(each -> each.key().toHex()).hasSize(3).isSorted();
  }

  @ParameterizedTest
  @CsvSource({
    "GLOBAL,ETH_USD,1000,false",
    "GLOBAL,BTC_USD,999,false",
    "PER_MARKET,ETH_USD,1000,true",
    "PER_MARKET,BTC_USD,999,false",
    "PER_EPOCH,ETH_USD,1000,true",
    "PER_EPOCH,BTC_USD,999,true"
  })
  void aSequenceIsUniqueWithinThePolicysScope(
      SequencePolicy policy, String market, long epoch, boolean free) {
    ledger.put(signerSet(1, policy, ReplayStrategy.MONOTONIC));
    ledger.publish(first);
    Bundle sameSequence = signed(content(new MarketId(market), epoch, "UP"), 1, 1);

    if (free) {
      assertThat(ledger.publish(sameSequence).status()).isEqualTo(Epoch.Status.REVEALED);
    } else {
      assertRefused(SEQUENCE_REPLAYED, () -> ledger.commit(sameSequence));
    }
  }

  @ParameterizedTest
  @EnumSource
  void ofTwoEpochsCommittedUnderOneSequenceOnlyOneIsRevealed(ReplayStrategy strategy) {
    ledger.put(signerSet(1, SequencePolicy.GLOBAL, strategy));
    ledger.commit(update("UP", 5));
    ledger.publish(signed(content(BTC, EPOCH - 1, "UP"), 1, 5));

    assertRefused(SEQUENCE_REPLAYED, () -> ledger.reveal(update("UP", 5)));
  }

  @Test
  void capsOnItemsAndBytesHoldToTheUnit() {
    Bundle twoItems = signed(content(BTC, EPOCH, "UP", "DOWN"), 1, 1);
    int size = twoItems.toBytes().length;
    ledger.commit(twoItems);

    useRules(size, 1, false);
    assertRefused(TOO_LARGE, () -> ledger.reveal(twoItems));
    useRules(size - 1, 2, false);
    assertRefused(TOO_LARGE, () -> ledger.reveal(twoItems));
    useRules(size, 2, false);
    assertThat(ledger.reveal(twoItems).status()).isEqualTo(Epoch.Status.REVEALED);
  }

  @ParameterizedTest
  @EnumSource(names = "ACTIVE", mode = EnumSource.Mode.EXCLUDE)
  void onlyAnActiveMarketTakesUpdates(Market.Status status) {
    Epoch committed = ledger.commit(first);
    ledger.put(market(status));

    assertRefused(MARKET_NOT_ACTIVE, () -> ledger.rules(BTC).open(committed));
    assertRefused(MARKET_NOT_ACTIVE, () -> ledger.commit(second));
    assertRefused(MARKET_NOT_ACTIVE, () -> ledger.reveal(first));
  }

  @Test
  void onlyTheMarketsOwnSetCommits() {
    ledger.put(signerSet(2));
    assertRefused(WRONG_SIGNER_SET, () -> ledger.commit(signed(first.content(), 2, 1)));
  }

  @Test
  void aSetThatWasRotatedOutCannotRevealAndGivesUpItsSlot() {
    ledger.commit(first);
    ledger.put(signerSet(2));
    ledger.put(Rotations.schedule(market(Market.Status.ACTIVE), signerSet(2), START_MS, 0));

    assertRefused(WRONG_SIGNER_SET, () -> ledger.reveal(first));
    assertThat(ledger.publish(signed(first.content(), 2, 1)).commitments()).hasSize(1);
  }

  @Test
  void aSetDeprecatedAfterItsCommitCannotReveal() {
    ledger.commit(first);
    ledger.put(Rotations.deprecate(signerSet(1), List.of()));

    assertRefused(SIGNER_SET_DEPRECATED, () -> ledger.reveal(first));
  }

  private void useRules(int maxBytes, int maxItems, boolean overwrite) {
    ledger.put(
        market(
            BTC,
            Market.Status.ACTIVE,
            new MarketRules(0, 0, 1, 0, maxBytes, maxItems, overwrite, true)));
  }
}
