package dev.quorate.core.replay;

import static dev.quorate.core.ErrorCode.INVALID_INPUT;
import static dev.quorate.core.ErrorCode.SEQUENCE_OUT_OF_RANGE;
import static dev.quorate.core.ErrorCode.SEQUENCE_REPLAYED;
import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReplayGuardTest {
  private static final int WINDOW = 4;
  private static final long JUMP = 1L << 20;

  /** The state that a ledger keeps for one scope. */
  private static final class Scope {
    private final ReplayGuard guard;
    private final Set<U64> used = new HashSet<>();
    private SequenceMarks marks = SequenceMarks.UNUSED;

    Scope(ReplayStrategy strategy) {
      guard = new ReplayGuard(strategy, WINDOW);
    }

    void accept(U64 sequence) {
      marks = guard.admit(sequence, marks, used::contains);
      used.add(sequence);
    }

    void accept(long... sequences) {
      Arrays.stream(sequences).mapToObj(U64::of).forEach(this::accept);
    }

    void raiseFloor(U64 floor) {
      marks = guard.slide(marks.withFloorAtLeast(floor), used::contains);
    }
  }

  @Property(seed = "5", tries = 300)
  void agreesWithAModelThatRemembersEverything(
      @ForAll ReplayStrategy strategy,
      @ForAll @Size(max = 60) List<@IntRange(max = 16) Integer> offers) {
    Scope scope = new Scope(strategy);
    TreeSet<Integer> seen = new TreeSet<>(Set.of(0));
    for (int offer : offers) {
      int base =
          IntStream.iterate(1, n -> n + 1).filter(n -> !seen.contains(n)).findFirst().orElseThrow();
      if (seen.contains(offer) || (strategy == ReplayStrategy.MONOTONIC && offer < seen.last())) {
        assertRefused(SEQUENCE_REPLAYED, () -> scope.accept(offer));
      } else if (strategy == ReplayStrategy.WINDOW && offer >= base + WINDOW) {
        assertRefused(SEQUENCE_OUT_OF_RANGE, () -> scope.accept(offer));
      } else {
        scope.accept(offer);
        seen.add(offer);
      }
      assertThat(scope.marks.next()).isEqualTo(U64.of(seen.last() + 1L));
    }
  }

  @Test
  void monotonicComparesUnsigned() {
    Scope scope = new Scope(ReplayStrategy.MONOTONIC);
    scope.accept(9007199254740992L, 9007199254740993L);
    scope.accept(U64.parse("9223372036854775808"));

    Refusal refusal = assertRefused(SEQUENCE_REPLAYED, () -> scope.accept(Long.MAX_VALUE));
    assertThat(refusal.facts()).containsEntry("next_sequence", "9223372036854775809");
  }

  @Test
  void aMissingNumberStallsTheWindowUntilTheFloorIsRaised() {
    Scope scope = new Scope(ReplayStrategy.WINDOW);
    scope.accept(2, 3, 4);
    assertRefused(SEQUENCE_OUT_OF_RANGE, () -> scope.accept(5));

    scope.raiseFloor(U64.of(1));

    scope.accept(8);
    assertRefused(SEQUENCE_OUT_OF_RANGE, () -> scope.accept(9));
    assertRefused(SEQUENCE_REPLAYED, () -> scope.accept(1));
  }

  @Test
  void keyedBoundsEachJump() {
    Scope scope = new Scope(ReplayStrategy.KEYED);
    assertRefused(SEQUENCE_OUT_OF_RANGE, () -> scope.accept(JUMP + 1));

    scope.accept(JUMP, 2 * JUMP, 1);
    assertRefused(SEQUENCE_OUT_OF_RANGE, () -> scope.accept(3 * JUMP + 1));
  }

  @ParameterizedTest
  @EnumSource
  void theFloorNeverMovesBack(ReplayStrategy strategy) {
    Scope scope = new Scope(strategy);
    scope.raiseFloor(U64.of(100));
    scope.raiseFloor(U64.of(5));

    assertRefused(SEQUENCE_REPLAYED, () -> scope.accept(100));
    scope.accept(101);
  }

  @ParameterizedTest
  @EnumSource
  void theLastSequenceWorksOnceAndNothingWrapsAround(ReplayStrategy strategy) {
    Scope scope = new Scope(strategy);
    scope.raiseFloor(U64.parse("18446744073709551614"));
    scope.accept(U64.MAX);

    assertRefused(SEQUENCE_REPLAYED, () -> scope.accept(U64.MAX));
    assertRefused(SEQUENCE_REPLAYED, () -> scope.accept(1));
  }

  @Test
  void refusesAnEmptyWindow() {
    assertRefused(INVALID_INPUT, () -> new ReplayGuard(ReplayStrategy.WINDOW, 0));
  }
}
