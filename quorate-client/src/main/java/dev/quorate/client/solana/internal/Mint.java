package dev.quorate.client.solana.internal;

import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.internal.TokenProgram;
import java.util.Optional;

/** The account that defines a token. */
public record Mint(TokenProgram program, int decimals, Extensions extensions) {
  private static final int PLAIN_BYTES = 82;
  private static final int KIND = 1;
  // After the mint authority and the supply.
  private static final int DECIMALS_AT = 44;

  /** Empty for any other account. */
  public static Optional<Mint> of(ChainAccount account) {
    return Extensions.of(account, PLAIN_BYTES, KIND)
        .flatMap(
            extensions -> {
              ByteReader in = account.reader();
              in.bytes(DECIMALS_AT);
              Mint mint =
                  new Mint(TokenProgram.of(account.owner()).orElseThrow(), in.u8(), extensions);
              boolean initialized = in.u8() == 1;
              return initialized ? Optional.of(mint) : Optional.empty();
            });
  }
}
