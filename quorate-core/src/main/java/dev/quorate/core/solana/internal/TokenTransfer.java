package dev.quorate.core.solana.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A TransferChecked of either token program or, with a fee, Token-2022's TransferCheckedWithFee.
 *
 * @param amount what leaves the source, in base units
 * @param fee the part of the amount that the mint withholds. The transfer fails if it is another.
 */
public record TokenTransfer(
    TokenProgram program,
    SolanaAddress source,
    SolanaAddress mint,
    SolanaAddress destination,
    SolanaAddress authority,
    U64 amount,
    int decimals,
    @Nullable U64 fee) {
  private static final int CHECKED = 12;
  private static final int CHECKED_BYTES = 10;
  private static final int FEE_EXTENSION = 26;
  private static final int CHECKED_WITH_FEE = 1;
  private static final int CHECKED_WITH_FEE_BYTES = 19;

  public TokenTransfer {
    Checks.inRange("decimals", decimals, 0, 255);
    if (fee != null && program != TokenProgram.TOKEN_2022) {
      throw Refusal.invalid("only Token-2022 has transfer fees");
    }
  }

  /** Between the associated token accounts of two wallets. */
  public static TokenTransfer between(
      TokenProgram program,
      SolanaAddress from,
      SolanaAddress to,
      SolanaAddress mint,
      U64 amount,
      int decimals) {
    SolanaAddress source = program.accountOf(from, mint);
    return new TokenTransfer(
        program, source, mint, program.accountOf(to, mint), from, amount, decimals, null);
  }

  /** Empty for anything else, and so for more bytes or accounts, such as a transfer hook's. */
  public static Optional<TokenTransfer> decode(Instruction instruction) {
    TokenProgram program = TokenProgram.of(instruction.program()).orElse(null);
    List<SolanaAddress> accounts =
        instruction.accounts().stream().map(Instruction.Account::address).toList();
    int length = instruction.data().length();
    boolean withFee = program == TokenProgram.TOKEN_2022 && length == CHECKED_WITH_FEE_BYTES;
    if (program == null || accounts.size() != 4 || !(withFee || length == CHECKED_BYTES)) {
      return Optional.empty();
    }
    ByteReader in = new ByteReader(instruction.data().toBytes(), ErrorCode.INVALID_INPUT);
    if (withFee ? in.u8() != FEE_EXTENSION || in.u8() != CHECKED_WITH_FEE : in.u8() != CHECKED) {
      return Optional.empty();
    }
    return Optional.of(
        new TokenTransfer(
            program,
            accounts.get(0),
            accounts.get(1),
            accounts.get(2),
            accounts.get(3),
            in.u64(),
            in.u8(),
            withFee ? in.u64() : null));
  }

  /** What {@link Transfer#decode} gives, and the same for Token-2022. */
  public static Optional<Transfer> orSol(Instruction instruction) {
    return Transfer.decode(instruction)
        .or(() -> decode(instruction).map(TokenTransfer::toTransfer));
  }

  public TokenTransfer withFee(U64 withheld) {
    return new TokenTransfer(
        program, source, mint, destination, authority, amount, decimals, withheld);
  }

  public Instruction toInstruction() {
    ByteWriter data =
        fee == null
            ? new ByteWriter().u8(CHECKED).u64(amount).u8(decimals)
            : new ByteWriter()
                .u8(FEE_EXTENSION)
                .u8(CHECKED_WITH_FEE)
                .u64(amount)
                .u8(decimals)
                .u64(fee);
    return new Instruction(
        program.address(),
        List.of(
            new Instruction.Account(source, false, true),
            new Instruction.Account(mint, false, false),
            new Instruction.Account(destination, false, true),
            new Instruction.Account(authority, true, false)),
        Blob.fromBytes(data.toBytes()));
  }

  public Transfer toTransfer() {
    return new Transfer(authority, mint, destination, amount, decimals);
  }
}
