package dev.quorate.client.account.internal.solana;

import dev.quorate.client.solana.internal.ChainAccount;
import dev.quorate.core.U64;
import dev.quorate.core.solana.Instruction;
import java.util.List;
import java.util.Optional;

/**
 * How one order is paid.
 *
 * @param amount in base units, with the transfer fee in it
 * @param fee what the mint withholds
 * @param paying the memo, if there is one, and then the transfer
 */
record Step(
    Order order,
    U64 amount,
    int decimals,
    U64 fee,
    Optional<Creation> creation,
    List<Instruction> paying) {

  /**
   * Makes the payee's token account, unless it exists.
   *
   * @param now what is at its address
   */
  record Creation(Instruction instruction, ChainAccount now) {
    boolean isNeeded() {
      return now.isPlain();
    }
  }
}
