package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.NOT_UNDERSTOOD;
import static dev.quorate.core.account.internal.Phrases.WARNING;

import dev.quorate.core.Refusal;
import dev.quorate.core.account.internal.Call.Step;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenExtensions;
import dev.quorate.core.solana.internal.TokenProgram;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A transaction's instructions, each read as its program reads it. Accounts that a program ignores
 * are ignored here. Bytes that it ignores are shown, since a later version may give them a meaning.
 */
final class InstructionWords {
  private static final int CREATION_ACCOUNTS = 6;
  private static final Step SAID_ELSEWHERE = new Step(List.of(), List.of(), null, true);

  private InstructionWords() {}

  static List<Step> of(List<Instruction> instructions, Names names, TokenAccounts tokenAccounts) {
    // A creation proves whose account it is, also to a transfer that comes before it.
    instructions.stream()
        .flatMap(instruction -> creationOf(instruction).stream())
        .forEach(each -> tokenAccounts.derive(each.program(), each.wallet(), each.mint()));
    List<Step> steps = new ArrayList<>();
    instructions.forEach(each -> steps.add(of(new Call(each, names, tokenAccounts))));
    List<SolanaAddress> paid =
        steps.stream()
            .flatMap(step -> Optional.ofNullable(step.payment()).stream())
            .filter(payment -> payment.mint() != null)
            .map(Payment::destination)
            .toList();
    for (int at = 0; at < steps.size(); at++) {
      if (isRoutineCreation(instructions.get(at), paid, names)) {
        steps.set(at, SAID_ELSEWHERE);
      }
    }
    joinMemos(instructions, steps);
    return steps;
  }

  /** A plain memo belongs to the payment just after it, or to the only one if it is alone too. */
  private static void joinMemos(List<Instruction> instructions, List<Step> steps) {
    List<Integer> memos = indexes(steps, at -> Memo.isProgram(instructions.get(at).program()));
    List<Integer> payments = indexes(steps, at -> steps.get(at).payment() != null);
    for (int memoAt : memos) {
      int paymentAt = memos.size() == 1 && payments.size() == 1 ? payments.get(0) : memoAt + 1;
      Optional<String> text = Phrases.text(instructions.get(memoAt).data());
      if (text.isPresent() && steps.get(memoAt).routine() && payments.contains(paymentAt)) {
        steps.set(paymentAt, steps.get(paymentAt).withMemo(text.get()));
        steps.set(memoAt, SAID_ELSEWHERE);
      }
    }
  }

  private static List<Integer> indexes(List<Step> steps, IntPredicate test) {
    return IntStream.range(0, steps.size()).filter(test).boxed().toList();
  }

  /** The payment names its wallet and token, and the costs hold its rent. */
  private static boolean isRoutineCreation(
      Instruction instruction, List<SolanaAddress> paid, Names names) {
    return creationOf(instruction)
        .filter(creation -> paid.contains(instruction.accounts().get(1).address()))
        .filter(creation -> names.vault().map(creation.payer()::equals).orElse(true))
        .isPresent();
  }

  private static Step of(Call call) {
    try {
      Step step = read(call);
      Blob rest = call.readRest();
      return rest.length() == 0
          ? step
          : step.and(
              NOT_UNDERSTOOD
                  + "an instruction of program %s ends with the extra data 0x%s"
                      .formatted(call.instruction.program(), rest));
    } catch (Refusal unknown) {
      return notUnderstood(call.instruction, call.names);
    }
  }

  private static Step read(Call call) {
    SolanaAddress program = call.instruction.program();
    if (program.equals(Transfer.SYSTEM_PROGRAM)) {
      return SystemWords.read(call);
    } else if (program.equals(StakeWords.PROGRAM)) {
      return new StakeWords(call).read();
    } else if (program.equals(LoaderWords.PROGRAM)) {
      return new LoaderWords(call).read();
    } else if (program.equals(NewTokenAccount.PROGRAM)) {
      return associated(call);
    } else if (program.equals(ComputeBudget.PROGRAM)) {
      return computeBudget(call);
    } else if (Memo.isProgram(program)) {
      return memo(call);
    }
    return new TokenWords(call, TokenProgram.of(program).orElseThrow(call::unknown)).read();
  }

  /** It has no effect but on the fee, which is shown with the costs. */
  private static Step computeBudget(Call call) {
    ComputeBudget budget = ComputeBudget.read(call.instruction.data()).orElseThrow(call::unknown);
    call.data.bytes(budget.toInstruction().data().length());
    return call.routine();
  }

  private static Step memo(Call call) {
    String memo = "add the memo " + Phrases.textOrHex(call.readRest());
    List<String> signers = call.accountsFrom(0).stream().map(call.names::party).toList();
    return signers.isEmpty() || call.instruction.program().equals(Memo.VERSION_1)
        ? call.routine(memo)
        : call.says(memo + ", signed by " + Phrases.and(signers));
  }

  private static Step associated(Call call) {
    Names names = call.names;
    if (call.readRest().toHex().equals(NewTokenAccount.RECOVER_NESTED)
        && TokenProgram.of(call.account(6)).isPresent()) {
      return call.handsOver(
          "close the nested token account %s, and send all its %s and SOL to %s"
              .formatted(
                  call.account(0), names.token(call.account(1)), call.party(call.account(5))));
    }
    NewTokenAccount creation = creationOf(call.instruction).orElseThrow(call::unknown);
    return call.says(
        "create token account %s for %s, owned by %s, with rent from %s"
            .formatted(
                call.account(1),
                names.token(creation.mint()),
                call.party(creation.wallet()),
                names.party(creation.payer())));
  }

  /** Older clients add the rent sysvar, which the program ignores. */
  private static Optional<NewTokenAccount> creationOf(Instruction instruction) {
    return NewTokenAccount.decode(
        new Instruction(
            instruction.program(),
            instruction.accounts().stream().limit(CREATION_ACCOUNTS).toList(),
            instruction.data()));
  }

  private static Step notUnderstood(Instruction instruction, Names names) {
    String line =
        NOT_UNDERSTOOD
            + "call %sprogram %s with data 0x%s and accounts %s"
                .formatted(
                    TokenExtensions.nameOf(instruction).map(name -> name + " of ").orElse(""),
                    instruction.program(),
                    instruction.data(),
                    instruction.accounts().stream().map(InstructionWords::of).toList());
    Step step = new Step(List.of(line), List.of(), null, false);
    // The vault pays the fee, so it signs for each instruction that lists it, whatever its flags.
    boolean signed =
        instruction.accounts().stream()
            .anyMatch(each -> names.vault().map(each.address()::equals).orElse(each.signer()));
    return signed
        ? step.and(
            WARNING
                + "that call gets the vault's signature, with which it can spend or give away"
                + " whatever the vault controls among those accounts")
        : step;
  }

  private static String of(Instruction.Account account) {
    return account.address()
        + (account.signer() ? " signer" : "")
        + (account.writable() ? " writable" : "");
  }
}
