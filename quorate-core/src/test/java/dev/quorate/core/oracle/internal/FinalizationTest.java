package dev.quorate.core.oracle.internal;

import static dev.quorate.core.ErrorCode.ALREADY_EXISTS;
import static dev.quorate.core.ErrorCode.COMMITMENT_EXISTS;
import static dev.quorate.core.ErrorCode.EPOCH_FINALIZED;
import static dev.quorate.core.ErrorCode.FINALIZE_TOO_EARLY;
import static dev.quorate.core.ErrorCode.INVALID_STATE;
import static dev.quorate.core.ErrorCode.MARKET_NOT_ACTIVE;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.BTC;
import static dev.quorate.core.Samples.WINDOW_MS;
import static dev.quorate.core.Samples.content;
import static dev.quorate.core.Samples.market;
import static dev.quorate.core.Samples.signed;
import static dev.quorate.core.Samples.signerSet;
import static dev.quorate.core.oracle.internal.MemoryLedger.END_MS;
import static dev.quorate.core.oracle.internal.MemoryLedger.EPOCH;
import static dev.quorate.core.oracle.internal.MemoryLedger.START_MS;
import static dev.quorate.core.oracle.internal.MemoryLedger.update;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.U64;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.SequencePolicy;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.replay.ReplayStrategy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FinalizationTest {
  private static final long DUE_MS = END_MS + 120_000;

  private final MemoryLedger ledger = new MemoryLedger();
  private final Bundle update = update("UP", 5);

  @Test
  void waitsTwoMinutesAfterTheWindow() {
    ledger.publish(update);
    ledger.setTime(DUE_MS - 1);
    assertThat(assertRefused(FINALIZE_TOO_EARLY, ledger::finalizeEpoch).facts())
        .containsEntry("retry_after_ms", "1");

    assertThat(finalizeWhenDue().finalization())
        .isEqualTo(
            new Epoch.Finalization(update.content().hash(), update.signerSet(), U64.of(5), DUE_MS));
  }

  @Test
  void needsAReveal() {
    ledger.commit(update);
    assertRefused(INVALID_STATE, this::finalizeWhenDue);
  }

  @Test
  void retriesOfAllThreeStepsChangeNothing() {
    ledger.publish(update);
    Epoch finalized = finalizeWhenDue();
    ledger.setTime(DUE_MS + 1);

    assertThat(finalized.status()).isEqualTo(Epoch.Status.FINALIZED);
    assertThat(List.of(ledger.commit(update), ledger.reveal(update), ledger.finalizeEpoch()))
        .containsOnly(finalized);
  }

  @Test
  void aPauseHoldsItBack() {
    ledger.publish(update);
    ledger.put(market(Market.Status.PAUSED));
    assertRefused(MARKET_NOT_ACTIVE, this::finalizeWhenDue);
  }

  @Test
  void theHighestRevealedSequenceWinsAndNothingNewFollows() {
    useKeyedCommitments();
    ledger.publish(update);
    ledger.publish(update("DOWN", 7));
    ledger.publish(update("FLAT", 6));
    ledger.commit(update("HIDDEN", 8));

    assertThat(finalizeWhenDue().finalBundle().map(Bundle::message))
        .contains(update("DOWN", 7).message());
    assertRefused(EPOCH_FINALIZED, () -> ledger.reveal(update("HIDDEN", 8)));
    assertRefused(EPOCH_FINALIZED, () -> ledger.commit(update("LATE", 9)));
  }

  @Test
  void keyedCommitmentsHaveOneSlotPerSequenceUpToACap() {
    useKeyedCommitments();
    ledger.commit(update);
    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(update("DOWN", 5)));

    for (int sequence = 1; sequence <= EpochRules.MAX_COMMITMENTS; sequence++) {
      ledger.commit(update("UP", sequence));
    }
    assertRefused(COMMITMENT_EXISTS, () -> ledger.commit(update("UP", 100)));
  }

  @Test
  void theSameContentIsNotRevealedUnderASecondSequence() {
    useKeyedCommitments();
    ledger.publish(update);
    assertRefused(ALREADY_EXISTS, () -> ledger.publish(update("UP", 6)));
  }

  @Test
  void duringATransitionTheNewSetOutranksAHigherSequenceOfTheOld() {
    useKeyedCommitments();
    SignerSet next = signerSet(2, SequencePolicy.GLOBAL, ReplayStrategy.KEYED);
    ledger.put(next);
    ledger.put(Rotations.schedule(market(Market.Status.ACTIVE), next, START_MS, WINDOW_MS));
    ledger.publish(signed(content(BTC, EPOCH, "DOWN"), 2, 1));
    ledger.publish(update);

    assertThat(finalizeWhenDue().finalization().signerSet()).isEqualTo(next.id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UP", "DOWN"})
  void whatACompromisedSetRevealedIsVoidAndItsReplacementTakesTheEpoch(String outcome) {
    ledger.publish(update);
    ledger.put(signerSet(2));
    ledger.put(Rotations.compromise(signerSet(1), signerSet(2)));
    ledger.put(
        MarketTransition.RESUME.apply(
            Rotations.evacuate(
                market(Market.Status.PAUSED), update.signerSet(), new SignerSetId(2))));
    assertRefused(INVALID_STATE, this::finalizeWhenDue);

    Bundle replacement = signed(content(BTC, EPOCH, outcome), 2, 1);
    ledger.publish(replacement);

    assertThat(finalizeWhenDue().finalBundle().map(Bundle::message))
        .contains(replacement.message());
  }

  private void useKeyedCommitments() {
    ledger.put(signerSet(1, SequencePolicy.GLOBAL, ReplayStrategy.KEYED));
  }

  private Epoch finalizeWhenDue() {
    ledger.setTime(DUE_MS);
    return ledger.finalizeEpoch();
  }
}
