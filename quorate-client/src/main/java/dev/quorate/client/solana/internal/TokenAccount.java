package dev.quorate.client.solana.internal;

import dev.quorate.core.U64;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.SolanaAddress;
import java.util.Optional;

/**
 * An account that holds one token for one owner.
 *
 * @param delegate who else may spend from it, up to {@code delegated}
 */
public record TokenAccount(
    SolanaAddress mint,
    SolanaAddress owner,
    U64 amount,
    Optional<SolanaAddress> delegate,
    U64 delegated,
    Optional<SolanaAddress> closeAuthority,
    boolean frozen,
    Extensions extensions) {
  static final int FROZEN = 2;

  private static final int KIND = 2;
  private static final int UNINITIALIZED = 0;
  private static final int NATIVE_RESERVE_BYTES = 12;

  /** Empty for any other account. */
  public static Optional<TokenAccount> of(ChainAccount account) {
    return Extensions.of(account, Extensions.TOKEN_ACCOUNT_BYTES, KIND)
        .flatMap(extensions -> read(account.reader(), extensions));
  }

  private static Optional<TokenAccount> read(ByteReader in, Extensions extensions) {
    SolanaAddress mint = new SolanaAddress(in.bytes32());
    SolanaAddress owner = new SolanaAddress(in.bytes32());
    U64 amount = in.u64();
    Optional<SolanaAddress> delegate = optionalAddress(in);
    int state = in.u8();
    in.bytes(NATIVE_RESERVE_BYTES);
    U64 delegated = in.u64();
    Optional<SolanaAddress> closeAuthority = optionalAddress(in);
    return state == UNINITIALIZED
        ? Optional.empty()
        : Optional.of(
            new TokenAccount(
                mint,
                owner,
                amount,
                delegate,
                delegated,
                closeAuthority,
                state == FROZEN,
                extensions));
  }

  private static Optional<SolanaAddress> optionalAddress(ByteReader in) {
    boolean present = in.u32() != 0;
    SolanaAddress address = new SolanaAddress(in.bytes32());
    return present ? Optional.of(address) : Optional.empty();
  }
}
