package dev.quorate.core.solana;

import dev.quorate.core.crypto.Blob;
import dev.quorate.core.internal.Checks;
import java.util.List;

/** One instruction of a Solana transaction. */
public record Instruction(SolanaAddress program, List<Account> accounts, Blob data) {
  /** An account that an instruction touches. */
  public record Account(SolanaAddress address, boolean signer, boolean writable) {}

  public Instruction {
    Checks.inRange("an instruction's number of accounts", accounts.size(), 0, 255);
    accounts = List.copyOf(accounts);
  }
}
