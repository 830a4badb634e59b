package dev.quorate.core.account.internal;

import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Call.Step;
import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One Solana transaction of a payload, with a step for each instruction.
 *
 * @param part counted from 1 in a batch, and otherwise 0
 */
record Reading(int part, Payload.OnSolana payload, List<Step> steps) {
  /** None for a payload that is not for Solana. */
  static List<Reading> allOf(Payload payload, Names names) {
    TokenAccounts tokenAccounts = new TokenAccounts(names);
    if (payload instanceof Payload.Batch batch) {
      return IntStream.range(0, batch.parts().size())
          .mapToObj(at -> of(at + 1, batch.parts().get(at), names, tokenAccounts))
          .toList();
    }
    return payload instanceof Payload.OnSolana solana
        ? List.of(of(0, solana, names, tokenAccounts))
        : List.of();
  }

  private static Reading of(
      int part, Payload.OnSolana payload, Names names, TokenAccounts tokenAccounts) {
    return new Reading(
        part, payload, InstructionWords.of(payload.instructions(), names, tokenAccounts));
  }

  List<String> lines() {
    return steps.stream().flatMap(step -> step.lines().stream()).toList();
  }

  List<SolanaAddress> parties() {
    return steps.stream().flatMap(step -> step.parties().stream()).toList();
  }

  List<Payment> payments() {
    return steps.stream()
        .flatMap(step -> Stream.ofNullable(step.payment()))
        .map(payment -> payment.inPart(part))
        .toList();
  }

  boolean onlyPays() {
    return payload.tables().isEmpty()
        && !payments().isEmpty()
        && steps.stream().allMatch(Step::routine);
  }
}
