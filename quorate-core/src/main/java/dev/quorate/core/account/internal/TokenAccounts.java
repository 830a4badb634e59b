package dev.quorate.core.account.internal;

import dev.quorate.core.account.AddressBook.Kind;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.KnownTokens;
import dev.quorate.core.solana.internal.TokenProgram;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Whose token accounts a payload names. An address is a wallet's only if it derives from that
 * wallet, so nothing here rests on anyone's word.
 */
final class TokenAccounts {
  /** Each search derives an address for every payee, and a payload can name hundreds of mints. */
  private static final int MAX_BOOK_SEARCHES = 8;

  /** A wallet's associated token account for a mint. */
  record Holding(TokenProgram program, SolanaAddress wallet, SolanaAddress mint) {}

  private final Names names;
  private final Map<Holding, SolanaAddress> addresses = new HashMap<>();
  private final Map<SolanaAddress, Holding> holdings = new HashMap<>();
  private final Set<List<SolanaAddress>> bookSearches = new HashSet<>();
  private final Set<TokenProgram> vaultSearches = EnumSet.noneOf(TokenProgram.class);

  TokenAccounts(Names names) {
    this.names = names;
  }

  /** From now on the address is known to be this wallet's. */
  SolanaAddress derive(TokenProgram program, SolanaAddress wallet, SolanaAddress mint) {
    Holding holding = new Holding(program, wallet, mint);
    SolanaAddress address =
        addresses.computeIfAbsent(holding, unused -> program.accountOf(wallet, mint));
    holdings.put(address, holding);
    return address;
  }

  /** Among the wallets met so far, the vault and the book's payees. */
  Optional<SolanaAddress> ownerOf(TokenProgram program, SolanaAddress account, SolanaAddress mint) {
    names.vault().ifPresent(vault -> derive(program, vault, mint));
    if (!holdings.containsKey(account)
        && bookSearches.size() < MAX_BOOK_SEARCHES
        && bookSearches.add(List.of(program.address(), mint))) {
      names.addresses(Kind.PAYEE).forEach(payee -> derive(program, payee, mint));
    }
    return known(program, account).filter(each -> each.mint().equals(mint)).map(Holding::wallet);
  }

  /** For an instruction that names no mint. It may be the vault's, for a mint with a symbol. */
  Optional<Holding> holdingOf(TokenProgram program, SolanaAddress account) {
    if (!holdings.containsKey(account) && vaultSearches.add(program)) {
      Stream.concat(
              KnownTokens.ALL.stream().map(KnownTokens.Token::mint),
              names.addresses(Kind.TOKEN).stream())
          .forEach(mint -> names.vault().ifPresent(vault -> derive(program, vault, mint)));
    }
    return known(program, account);
  }

  private Optional<Holding> known(TokenProgram program, SolanaAddress account) {
    return Optional.ofNullable(holdings.get(account)).filter(each -> each.program() == program);
  }
}
