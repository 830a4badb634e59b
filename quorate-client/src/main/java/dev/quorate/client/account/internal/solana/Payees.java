package dev.quorate.client.account.internal.solana;

import dev.quorate.client.solana.internal.ChainAccount;
import dev.quorate.client.solana.internal.Mint;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Pasted;
import java.util.Optional;

/** Finds a payee's wallet, and tells it from an address at which a payment would be lost. */
final class Payees {
  /** The request's option, and the fact of a refusal that it would lift. */
  static final String ALLOW_PROGRAM_ADDRESS = "allow_program_address";

  private static final int LONGEST_ADDRESS = 44;

  private Payees() {}

  static SolanaAddress walletOf(String typed, AddressBook book) {
    String text = Pasted.trim(typed);
    return asAddress(text)
        .or(() -> named(book, AddressBook.Kind.PAYEE, text))
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "the payee %s is neither a Solana address nor a name in the address book"
                        .formatted(quoted(text))));
  }

  static void requireWallet(SolanaAddress payee, ChainAccount account, boolean allowsProgram) {
    Optional<TokenAccount> held = TokenAccount.of(account);
    if (held.isPresent()) {
      throw Refusal.invalid(
          "%s is a token account, not a wallet; the node says that its wallet is %s"
              .formatted(payee, held.get().owner()));
    }
    if (Mint.of(account).isPresent()) {
      throw Refusal.invalid(payee + " is a token's mint, not a wallet");
    }
    if (account.executable()) {
      throw Refusal.invalid(payee + " is a program, not a wallet");
    }
    Optional<String> why = whyProgramAddress(payee, account);
    if (why.isPresent() && !allowsProgram) {
      throw Refusal.invalid(
              "%s is not a wallet: %s. If it is meant, such as another multisig's vault, allow a program's address"
                  .formatted(payee, why.get()))
          .with(ALLOW_PROGRAM_ADDRESS, true);
    }
  }

  static Optional<String> whyProgramAddress(SolanaAddress payee, ChainAccount account) {
    if (!account.isPlain()) {
      return Optional.of("it holds the data of program " + account.owner());
    }
    return Ed25519PublicKey.fromBytes(payee.bytes().toBytes()).isOnCurve()
        ? Optional.empty()
        : Optional.of("it is off the curve, so no key can sign for it");
  }

  static Optional<SolanaAddress> asAddress(String text) {
    try {
      return Optional.of(SolanaAddress.fromBase58(text));
    } catch (Refusal notOne) {
      return Optional.empty();
    }
  }

  static Optional<SolanaAddress> named(AddressBook book, AddressBook.Kind kind, String name) {
    return book.keysOf(kind, name).stream().findFirst().map(SolanaAddress::new);
  }

  /** A refusal is logged, and a long text may be a private key that was pasted by mistake. */
  static String quoted(String typed) {
    return typed.length() > LONGEST_ADDRESS + 1
        ? "(a text of " + typed.length() + " characters)"
        : Printable.quoted(typed);
  }
}
