package dev.quorate.core.oracle.internal;

import static dev.quorate.core.ErrorCode.SEQUENCE_CONFLICT;
import static dev.quorate.core.ErrorCode.SEQUENCE_OUT_OF_RANGE;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.replay.SequenceMarks;
import org.junit.jupiter.api.Test;

class AllocationTest {
  private final SequenceMarks marks = new SequenceMarks(U64.of(10), U64.of(20));

  @Test
  void reservesFromOneAndThenAboveEverythingBoundOrFenced() {
    assertThat(Allocation.reserveNext(SequenceMarks.UNUSED)).isEqualTo(U64.of(1));
    assertThat(Allocation.reserveNext(marks)).isEqualTo(U64.of(21));
    assertThat(Allocation.reserveNext(marks.withFloorAtLeast(U64.of(50)))).isEqualTo(U64.of(51));
  }

  @Test
  void handsOutTheLastSequenceOnlyOnce() {
    SequenceMarks nearlyFull = marks.withUseOf(U64.parse("18446744073709551614"));

    assertThat(Allocation.reserveNext(nearlyFull)).isEqualTo(U64.MAX);
    Allocation.requireClaimable(U64.MAX, nearlyFull);
    assertRefused(SEQUENCE_OUT_OF_RANGE, () -> Allocation.reserveNext(marks.withUseOf(U64.MAX)));
  }

  @Test
  void aFreeSequenceIsClaimableOnlyAboveTheFloor() {
    Allocation.requireClaimable(U64.of(11), marks);

    Refusal refusal =
        assertRefused(SEQUENCE_CONFLICT, () -> Allocation.requireClaimable(U64.of(10), marks));
    assertThat(refusal.facts()).containsEntry("next_sequence", "21");
  }

  @Test
  void oneClaimCannotUseUpTheScope() {
    Allocation.requireClaimable(U64.of(20 + 1_048_576), marks);

    assertRefused(
        SEQUENCE_OUT_OF_RANGE, () -> Allocation.requireClaimable(U64.of(21 + 1_048_576), marks));
    assertRefused(SEQUENCE_OUT_OF_RANGE, () -> Allocation.requireClaimable(U64.MAX, marks));
  }
}
