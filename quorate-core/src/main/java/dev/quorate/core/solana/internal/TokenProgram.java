package dev.quorate.core.solana.internal;

import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.util.Optional;
import java.util.stream.Stream;

/** Solana's two token programs. A mint belongs to one of them. */
public enum TokenProgram {
  SPL_TOKEN(Transfer.TOKEN_PROGRAM),
  TOKEN_2022(SolanaAddress.fromBase58("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb"));

  @SuppressWarnings("ImmutableEnumChecker") // An address never changes.
  private final SolanaAddress address;

  TokenProgram(SolanaAddress address) {
    this.address = address;
  }

  public static Optional<TokenProgram> of(SolanaAddress program) {
    return Stream.of(values()).filter(each -> each.address.equals(program)).findFirst();
  }

  public SolanaAddress address() {
    return address;
  }

  /** The wallet's associated token account. */
  public SolanaAddress accountOf(SolanaAddress wallet, SolanaAddress mint) {
    return NewTokenAccount.PROGRAM
        .derive(wallet.bytes().toBytes(), address.bytes().toBytes(), mint.bytes().toBytes())
        .address();
  }
}
