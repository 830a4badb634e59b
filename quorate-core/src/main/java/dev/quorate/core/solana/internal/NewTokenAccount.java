package dev.quorate.core.solana.internal;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The creation of a wallet's associated token account. */
public record NewTokenAccount(
    SolanaAddress payer, SolanaAddress wallet, SolanaAddress mint, TokenProgram program) {
  public static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL");

  /** The data, in hex, of the program's one instruction that creates nothing. */
  public static final String RECOVER_NESTED = "02";

  private static final String CREATE_IF_ABSENT = "01";
  private static final Set<String> CREATIONS = Set.of("", "00", CREATE_IF_ABSENT);
  private static final int TOKEN_PROGRAM_AT = 5;

  private static final int OVERHEAD_BYTES = 128;
  private static final int TOKEN_ACCOUNT_BYTES = 165;

  /** A Token-2022 account's size follows from its mint. Every required extension fits in this. */
  private static final int MOST_EXTENDED_BYTES = 256;

  /** In the SPL Token program. */
  public NewTokenAccount(SolanaAddress payer, SolanaAddress wallet, SolanaAddress mint) {
    this(payer, wallet, mint, TokenProgram.SPL_TOKEN);
  }

  /** Empty for anything but a creation with exactly these six accounts. */
  public static Optional<NewTokenAccount> decode(Instruction instruction) {
    List<SolanaAddress> accounts = addresses(instruction);
    if (!instruction.program().equals(PROGRAM)
        || !CREATIONS.contains(instruction.data().toHex())
        || accounts.size() != TOKEN_PROGRAM_AT + 1) {
      return Optional.empty();
    }
    return TokenProgram.of(accounts.get(TOKEN_PROGRAM_AT))
        .map(
            program ->
                new NewTokenAccount(accounts.get(0), accounts.get(2), accounts.get(3), program))
        .filter(creation -> addresses(creation.toInstruction()).equals(accounts));
  }

  /** In lamports, for any instruction of the program, also one that {@link #decode} leaves out. */
  static long mostRentOf(Instruction instruction) {
    if (!instruction.program().equals(PROGRAM)
        || instruction.data().toHex().equals(RECOVER_NESTED)) {
      return 0;
    }
    boolean plain =
        addresses(instruction).stream()
            .skip(TOKEN_PROGRAM_AT)
            .limit(1)
            .anyMatch(Transfer.TOKEN_PROGRAM::equals);
    return Cost.RENT_PER_BYTE
        * (OVERHEAD_BYTES + (plain ? TOKEN_ACCOUNT_BYTES : MOST_EXTENDED_BYTES));
  }

  public SolanaAddress address() {
    return program.accountOf(wallet, mint);
  }

  /** It does nothing if the account exists. */
  public Instruction toInstruction() {
    return new Instruction(
        PROGRAM,
        List.of(
            new Instruction.Account(payer, true, true),
            new Instruction.Account(address(), false, true),
            new Instruction.Account(wallet, false, false),
            new Instruction.Account(mint, false, false),
            new Instruction.Account(Transfer.SYSTEM_PROGRAM, false, false),
            new Instruction.Account(program.address(), false, false)),
        Blob.fromHex(CREATE_IF_ABSENT));
  }

  private static List<SolanaAddress> addresses(Instruction instruction) {
    return instruction.accounts().stream().map(Instruction.Account::address).toList();
  }
}
