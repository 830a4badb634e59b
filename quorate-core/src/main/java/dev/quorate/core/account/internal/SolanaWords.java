package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Solana instructions for people, and then what they cost if that is more than one signature. */
public final class SolanaWords {
  private SolanaWords() {}

  static Stream<String> of(List<Instruction> instructions) {
    List<String> cost =
        Cost.of(instructions)
            .map(SolanaWords::of)
            .orElse(
                List.of(
                    "WARNING: a ComputeBudget instruction is unknown or repeated, so this cannot"
                        + " run"));
    return Stream.concat(instructions.stream().map(SolanaWords::of), cost.stream());
  }

  private static List<String> of(Cost cost) {
    List<String> lines = new ArrayList<>();
    if (cost.fee().isAbove(U64.of(Cost.LAMPORTS_PER_SIGNATURE))) {
      lines.add(
          "pay a fee of up to %s, of which %s is a priority fee"
              .formatted(Cost.inSol(cost.fee()), Cost.inSol(cost.priorityFee())));
    }
    if (cost.rent() > 0) {
      lines.add("pay up to " + Cost.inSol(U64.of(cost.rent())) + " in rent for new token accounts");
    }
    return lines;
  }

  private static String of(Instruction instruction) {
    if (instruction.program().equals(Memo.PROGRAM) && instruction.accounts().isEmpty()) {
      return "add the memo " + PayloadWords.textOrHex(instruction.data());
    }
    return TokenTransfer.orSol(instruction)
        .map(transfer -> transfer + ", from " + instruction.accounts().get(0).address())
        .or(() -> ComputeBudget.decode(instruction).map(SolanaWords::of))
        .or(() -> NewTokenAccount.decode(instruction).map(SolanaWords::of))
        .orElseGet(() -> notUnderstood(instruction));
  }

  private static String of(ComputeBudget budget) {
    return switch (budget.setting()) {
      case HEAP_BYTES -> "ask for a heap of " + budget.value() + " bytes";
      case UNIT_LIMIT -> "ask for " + budget.value() + " compute units";
      case UNIT_PRICE -> "offer " + budget.value() + " micro-lamports for each compute unit";
      case LOADED_BYTES -> "load at most " + budget.value() + " bytes of accounts";
    };
  }

  private static String of(NewTokenAccount creation) {
    return "create token account %s for wallet %s and token %s, paid by %s"
        .formatted(creation.address(), creation.wallet(), creation.mint(), creation.payer());
  }

  private static String notUnderstood(Instruction instruction) {
    return "NOT UNDERSTOOD: call program %s with data %s and accounts %s"
        .formatted(
            instruction.program(),
            instruction.data(),
            instruction.accounts().stream()
                .map(
                    each ->
                        each.address()
                            + (each.signer() ? " signer" : "")
                            + (each.writable() ? " writable" : ""))
                .toList());
  }
}
