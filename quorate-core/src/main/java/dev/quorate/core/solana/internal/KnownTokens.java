package dev.quorate.core.solana.internal;

import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import java.util.Optional;

/**
 * The mints on Solana's main cluster whose symbols are built in. A token's own metadata is never
 * read, since anyone can call a token USDC.
 */
public final class KnownTokens {
  /** A mint, with its symbol and decimals. */
  public record Token(String symbol, SolanaAddress mint, int decimals) {}

  public static final List<Token> ALL =
      List.of(
          token("USDC", "EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v", 6),
          token("USDT", "Es9vMFrzaCERmJfrF4H2FYD4KCoNkY11McCe8BenwNYB", 6),
          token("PYUSD", "2b1kV6DkPAnxd5ixfnxCpjxmKwqjjaYmCZfHsFu24GXo", 6),
          token("EURC", "HzwqbKZw8HxMN6bF2yFZNrht3c2iXXzpKcFu7uBEDKtr", 6),
          token("wSOL", "So11111111111111111111111111111111111111112", 9));

  private KnownTokens() {}

  public static Optional<Token> byMint(SolanaAddress mint) {
    return ALL.stream().filter(token -> token.mint().equals(mint)).findFirst();
  }

  /** In any case. */
  public static Optional<Token> bySymbol(String symbol) {
    return ALL.stream().filter(token -> token.symbol().equalsIgnoreCase(symbol)).findFirst();
  }

  private static Token token(String symbol, String mint, int decimals) {
    return new Token(symbol, SolanaAddress.fromBase58(mint), decimals);
  }
}
