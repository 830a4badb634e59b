package dev.quorate.client.account.internal.solana;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import java.util.ArrayList;
import java.util.List;

/** The steps that share one transaction. */
record Part(List<Step> steps) {
  static final long MAX_UNITS = 1_400_000;

  // Well above what each was seen to use, since an unfunded vault cannot be simulated.
  static final long CREATION_UNITS = 60_000;
  private static final long TOKEN_TRANSFER_UNITS = 20_000;
  private static final long BUILTIN_UNITS = 500;
  private static final long MEMO_UNITS = 10_000;
  private static final long MEMO_UNITS_PER_ASCII = 500;
  private static final long MEMO_UNITS_PER_OTHER = 15_000;

  /** The runtime's limit on instructions, with those that programs call. */
  private static final int MAX_CALLS = 64;

  private static final int CALLS_TO_CREATE = 4;
  private static final int CALLS_TO_CREATE_FUNDED = 6;

  /** In the order given, each as full as it can be. */
  static List<Part> pack(List<Step> steps, SolanaAddress vault) {
    List<Part> parts = new ArrayList<>();
    int from = 0;
    while (from < steps.size()) {
      int to = from + 1;
      while (to < steps.size() && new Part(steps.subList(from, to + 1)).fits(vault)) {
        to++;
      }
      parts.add(new Part(steps.subList(from, to)));
      from = to;
    }
    if (parts.size() > Payload.Batch.MAX_PARTS) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "this payout needs %d transactions, and a batch holds %d; split the file before row %d"
              .formatted(
                  parts.size(),
                  Payload.Batch.MAX_PARTS,
                  parts.get(Payload.Batch.MAX_PARTS).steps().get(0).order().line()));
    }
    return parts;
  }

  /** With no compute budget. */
  List<Instruction> instructions() {
    List<Instruction> all = new ArrayList<>();
    for (Step step : steps) {
      step.creation()
          .map(Step.Creation::instruction)
          .filter(creation -> !all.contains(creation))
          .ifPresent(all::add);
      all.addAll(step.paying());
    }
    return all;
  }

  /** A price of zero takes no instruction. */
  List<Instruction> instructions(long unitLimit, long unitPrice) {
    List<Instruction> all = new ArrayList<>();
    all.add(new ComputeBudget(ComputeBudget.Setting.UNIT_LIMIT, U64.of(unitLimit)).toInstruction());
    if (unitPrice > 0) {
      all.add(
          new ComputeBudget(ComputeBudget.Setting.UNIT_PRICE, U64.of(unitPrice)).toInstruction());
    }
    all.addAll(instructions());
    return all;
  }

  List<Step.Creation> creations() {
    return steps.stream().flatMap(step -> step.creation().stream()).distinct().toList();
  }

  /** Compute units that are enough, even if every token account has to be made. */
  long estimate() {
    return 2 * BUILTIN_UNITS + instructions().stream().mapToLong(Part::estimate).sum();
  }

  private static long estimate(Instruction instruction) {
    if (Memo.isProgram(instruction.program())) {
      // The program logs its text, and looks each character but ASCII up in Unicode's tables.
      return MEMO_UNITS
          + new String(instruction.data().toBytes(), UTF_8)
              .codePoints()
              .mapToLong(c -> c >= ' ' && c <= '~' ? MEMO_UNITS_PER_ASCII : MEMO_UNITS_PER_OTHER)
              .sum();
    }
    if (instruction.program().equals(NewTokenAccount.PROGRAM)) {
      return CREATION_UNITS;
    }
    return TokenProgram.of(instruction.program()).isPresent()
        ? TOKEN_TRANSFER_UNITS
        : BUILTIN_UNITS;
  }

  private boolean fits(SolanaAddress vault) {
    List<Instruction> largest = instructions(MAX_UNITS, 1);
    int called =
        creations().stream()
            .mapToInt(
                each ->
                    each.isNeeded() && each.now().exists()
                        ? CALLS_TO_CREATE_FUNDED
                        : CALLS_TO_CREATE)
            .sum();
    return largest.size() + called <= MAX_CALLS
        && estimate() <= MAX_UNITS
        && fits(new Payload.Solana(largest), vault);
  }

  static boolean fits(Payload.OnSolana payload, SolanaAddress vault) {
    try {
      payload.compile(vault, Bytes32.ZERO);
      return true;
    } catch (Refusal refusal) {
      if (refusal.code() != ErrorCode.TOO_LARGE) {
        throw refusal;
      }
      return false;
    }
  }
}
