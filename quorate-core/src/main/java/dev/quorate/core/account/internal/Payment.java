package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.solana.SolanaAddress;
import org.jspecify.annotations.Nullable;

/**
 * One transfer on the vault's authority, as the signed bytes state it.
 *
 * @param part counted from 1 in a batch, and otherwise 0
 * @param wallet the payee's, or null where the bytes do not show who owns the destination
 * @param destination a wallet for SOL, and a token account for a token
 * @param mint null for SOL
 * @param amount what leaves the vault, in base units
 * @param transferFee the part of the amount that the mint withholds, if the bytes state it
 * @param memo the one just before the transfer, or the only one beside the only transfer
 */
public record Payment(
    int part,
    @Nullable SolanaAddress wallet,
    SolanaAddress destination,
    @Nullable SolanaAddress mint,
    U64 amount,
    int decimals,
    @Nullable U64 transferFee,
    @Nullable String memo) {
  Payment inPart(int number) {
    return new Payment(number, wallet, destination, mint, amount, decimals, transferFee, memo);
  }

  Payment withMemo(String text) {
    return new Payment(part, wallet, destination, mint, amount, decimals, transferFee, text);
  }
}
