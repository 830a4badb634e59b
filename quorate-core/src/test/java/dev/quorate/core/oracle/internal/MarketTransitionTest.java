package dev.quorate.core.oracle.internal;

import static dev.quorate.core.ErrorCode.INVALID_STATE;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.Samples.market;
import static dev.quorate.core.Samples.signerSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.oracle.Market;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketTransitionTest {
  @ParameterizedTest
  @CsvSource({
    "ACTIVATE,DRAFT,ACTIVE",
    "PAUSE,ACTIVE,PAUSED",
    "RESUME,PAUSED,ACTIVE",
    "DEPRECATE,ACTIVE PAUSED,DEPRECATED",
    "ARCHIVE,DEPRECATED,ARCHIVED"
  })
  void startsOnlyFromItsOwnStatesAndIsSafeToRepeat(
      MarketTransition transition, String sources, Market.Status target) {
    for (Market.Status status : Market.Status.values()) {
      if (status == target || sources.contains(status.name())) {
        assertThat(transition.apply(market(status))).isEqualTo(market(target));
      } else {
        assertRefused(INVALID_STATE, () -> transition.apply(market(status)));
      }
    }
  }

  @Test
  void aPauseKeepsAScheduledRotation() {
    Market rotating = Rotations.schedule(market(Market.Status.ACTIVE), signerSet(2), 1000, 0);
    assertThat(MarketTransition.PAUSE.apply(rotating).rotation()).isEqualTo(rotating.rotation());
  }
}
