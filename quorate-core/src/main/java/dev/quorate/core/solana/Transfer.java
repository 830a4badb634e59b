package dev.quorate.core.solana;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A payment in SOL, or in a token of the SPL Token program.
 *
 * @param mint null for SOL
 * @param destination a wallet for SOL, and a token account for a token
 * @param amount in lamports, or the token's smallest unit
 */
public record Transfer(
    SolanaAddress authority,
    @Nullable SolanaAddress mint,
    SolanaAddress destination,
    U64 amount,
    int decimals) {
  public static final SolanaAddress SYSTEM_PROGRAM = new SolanaAddress(Bytes32.ZERO);
  public static final SolanaAddress TOKEN_PROGRAM =
      SolanaAddress.fromBase58("TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA");

  private static final int SOL_DECIMALS = 9;
  private static final int SYSTEM_TRANSFER = 2;

  public static Instruction ofSol(SolanaAddress from, SolanaAddress to, U64 lamports) {
    return new Instruction(
        SYSTEM_PROGRAM,
        List.of(
            new Instruction.Account(from, true, true), new Instruction.Account(to, false, true)),
        Blob.fromBytes(new ByteWriter().u32(SYSTEM_TRANSFER).u64(lamports).toBytes()));
  }

  /** Between the associated token accounts of two wallets. Both must exist. */
  public static Instruction ofToken(
      SolanaAddress from, SolanaAddress to, SolanaAddress mint, U64 amount, int decimals) {
    return TokenTransfer.between(TokenProgram.SPL_TOKEN, from, to, mint, amount, decimals)
        .toInstruction();
  }

  public static SolanaAddress tokenAccountOf(SolanaAddress wallet, SolanaAddress mint) {
    return TokenProgram.SPL_TOKEN.accountOf(wallet, mint);
  }

  /**
   * Empty for anything but exactly these two forms. The token program's plain Transfer names no
   * mint, so it is not one.
   */
  public static Optional<Transfer> decode(Instruction instruction) {
    List<SolanaAddress> accounts =
        instruction.accounts().stream().map(Instruction.Account::address).toList();
    ByteReader data = new ByteReader(instruction.data().toBytes(), ErrorCode.INVALID_INPUT);
    int length = instruction.data().length();
    if (instruction.program().equals(SYSTEM_PROGRAM)
        && accounts.size() == 2
        && length == 12
        && data.u32() == SYSTEM_TRANSFER) {
      return Optional.of(
          new Transfer(accounts.get(0), null, accounts.get(1), data.u64(), SOL_DECIMALS));
    }
    return TokenTransfer.decode(instruction)
        .filter(transfer -> transfer.program() == TokenProgram.SPL_TOKEN)
        .map(TokenTransfer::toTransfer);
  }

  @Override
  public String toString() {
    String quantity =
        new BigDecimal(new BigInteger(amount.toString()), decimals)
            .stripTrailingZeros()
            .toPlainString();
    return mint == null
        ? "send " + quantity + " SOL to " + destination
        : "send " + quantity + " of token " + mint + " to token account " + destination;
  }
}
