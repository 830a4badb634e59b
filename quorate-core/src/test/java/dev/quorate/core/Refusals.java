package dev.quorate.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Assertions about refusals. */
public final class Refusals {
  private Refusals() {}

  public static Refusal assertRefused(ErrorCode code, ThrowingCallable action) {
    Refusal refusal = assertThatExceptionOfType(Refusal.class).isThrownBy(action).actual();
    assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(code);
    return refusal;
  }

  public static void assertBlames(Object culprit, ErrorCode code, ThrowingCallable action) {
    assertThat(assertRefused(code, action).facts()).containsEntry("culprit", culprit.toString());
  }
}
