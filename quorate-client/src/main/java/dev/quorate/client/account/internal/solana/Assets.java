package dev.quorate.client.account.internal.solana;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.io.internal.Pasted;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The names and amounts of SOL and tokens, for one account. A null mint is SOL. */
public record Assets(AddressBook book) {
  static final int SOL_DECIMALS = 9;

  private static final String SOL = "SOL";

  /** Never by a token's own metadata, since anyone can call a token USDC. */
  public @Nullable SolanaAddress mintOf(String typed) {
    String text = Pasted.trim(typed);
    if (text.equalsIgnoreCase(SOL)) {
      return null;
    }
    return Payees.asAddress(text)
        .or(() -> KnownTokens.bySymbol(text).map(KnownTokens.Token::mint))
        .or(() -> Payees.named(book, AddressBook.Kind.TOKEN, text))
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "the asset %s is not SOL, a mint, or a symbol that is built in or in the address book; give the token's mint"
                        .formatted(Payees.quoted(text))));
  }

  public Optional<String> symbolOf(SolanaAddress mint) {
    return KnownTokens.byMint(mint)
        .map(KnownTokens.Token::symbol)
        .or(() -> book.nameOf(AddressBook.Kind.TOKEN, mint.bytes()));
  }

  public String nameOf(@Nullable SolanaAddress mint) {
    return mint == null ? SOL : symbolOf(mint).orElse("token " + mint);
  }

  /** Such as "12.5 USDC". */
  public String inWords(BigInteger units, int decimals, @Nullable SolanaAddress mint) {
    String number = new BigDecimal(units, decimals).stripTrailingZeros().toPlainString();
    return number + (mint == null || symbolOf(mint).isPresent() ? " " : " of ") + nameOf(mint);
  }

  String inSol(BigInteger lamports) {
    return inWords(lamports, SOL_DECIMALS, null);
  }

  static BigInteger big(U64 value) {
    return new BigInteger(value.toString());
  }
}
