package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.quoted;

import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.AddressBook.Entry;
import dev.quorate.core.account.AddressBook.Kind;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.KnownTokens;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one account calls addresses, tokens and signers. A name stands beside an address, never in
 * its place. Only a built-in symbol stands alone.
 */
public final class Names {
  static final int SOL_DECIMALS = 9;

  /** For the bytes alone. */
  static final Names NONE = new Names(null, false, List.of(), List.of());

  private final @Nullable SolanaAddress vault;
  private final boolean hasBook;
  private final Map<Slot, Entry> entries = new LinkedHashMap<>();
  private final List<Signer> signers;

  private record Slot(Kind kind, Bytes32 key) {}

  private Names(
      @Nullable SolanaAddress vault, boolean hasBook, List<Entry> book, List<Signer> signers) {
    this.vault = vault;
    this.hasBook = hasBook;
    this.signers = signers;
    book.forEach(entry -> entries.putIfAbsent(new Slot(entry.kind(), entry.key()), entry));
  }

  public static Names of(AccountState state) {
    Account account = state.account();
    return new Names(account.vaultAddress(), true, state.book().entries(), signersOf(account));
  }

  /** Where the book is not at hand, which is not to say that it is empty. */
  static Names withoutBook(Account account) {
    return new Names(account.vaultAddress(), false, List.of(), signersOf(account));
  }

  static Names ofNew(List<Signer> signers, AddressBook book) {
    return new Names(null, true, book.entries(), signers);
  }

  /** With what a payload adds. A key keeps the name that was agreed before. */
  Names and(List<Entry> named, List<Signer> added) {
    return new Names(
        vault,
        hasBook,
        Stream.concat(entries.values().stream(), named.stream()).toList(),
        Stream.concat(signers.stream(), added.stream()).toList());
  }

  /** Such as {@code "Supplier" (ADDRESS)}. */
  public String party(SolanaAddress address) {
    return isVault(address)
        ? "the vault (" + address + ")"
        : named(Kind.PAYEE, address.bytes(), address.toString());
  }

  public Optional<String> symbol(SolanaAddress mint) {
    return KnownTokens.byMint(mint)
        .map(KnownTokens.Token::symbol)
        .or(() -> nameOf(Kind.TOKEN, mint.bytes()));
  }

  /** Of SOL, where the mint is null. */
  public String amount(U64 baseUnits, int decimals, @Nullable SolanaAddress mint) {
    return amount(new BigInteger(baseUnits.toString()), decimals, mint);
  }

  String amount(BigInteger baseUnits, int decimals, @Nullable SolanaAddress mint) {
    String number = Phrases.decimal(baseUnits, decimals);
    if (mint == null) {
      return number + " SOL";
    }
    return number + (symbol(mint).isPresent() ? " " : " of ") + token(mint);
  }

  /** Where the bytes do not state the decimals. */
  String amount(U64 baseUnits, SolanaAddress mint) {
    return KnownTokens.byMint(mint)
        .map(known -> amount(baseUnits, known.decimals(), mint))
        .orElseGet(() -> baseUnits + " base units of " + token(mint));
  }

  /** Such as {@code "ops" (Solana key ADDRESS)}. */
  public String signer(Signer signer) {
    String key = KeyWords.of(signer);
    return named(
        Kind.SIGNER,
        signer.key(),
        switch (signer.type()) {
          case NATIVE -> "Solana key " + key;
          case ED25519_EXTERNAL -> "external Ed25519 key " + key;
          case SECP256K1 -> "Ethereum address " + key;
          case P256_WEBAUTHN -> key + " at " + quoted(signer.rpId());
          case P256_NATIVE -> "key " + key;
        });
  }

  /** By its canonical key, which is all that can be shown of a signer without a seat. */
  public String signer(Bytes32 key) {
    return signerOf(key).map(this::signer).orElseGet(() -> named(Kind.SIGNER, key, "key " + key));
  }

  String token(SolanaAddress mint) {
    return KnownTokens.byMint(mint)
        .map(KnownTokens.Token::symbol)
        .or(() -> symbol(mint).map(symbol -> symbol + " (token " + mint + ")"))
        .orElseGet(() -> "token " + mint);
  }

  /** What a key of this kind is, without its name. */
  String unnamed(Kind kind, Bytes32 key) {
    return switch (kind) {
      case SIGNER -> new Names(null, false, List.of(), signers).signer(key);
      case PAYEE -> new SolanaAddress(key).toString();
      case TOKEN -> "token " + new SolanaAddress(key);
    };
  }

  Optional<SolanaAddress> vault() {
    return Optional.ofNullable(vault);
  }

  boolean isVault(SolanaAddress address) {
    return address.equals(vault);
  }

  boolean hasBook() {
    return hasBook;
  }

  List<Signer> signers() {
    return signers;
  }

  List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  List<SolanaAddress> addresses(Kind kind) {
    return entries.values().stream()
        .filter(entry -> entry.kind() == kind)
        .map(entry -> new SolanaAddress(entry.key()))
        .toList();
  }

  Optional<String> nameOf(Kind kind, Bytes32 key) {
    return Optional.ofNullable(entries.get(new Slot(kind, key))).map(Entry::name);
  }

  private Optional<Signer> signerOf(Bytes32 key) {
    return signers.stream().filter(signer -> signer.key().equals(key)).findFirst();
  }

  private String named(Kind kind, Bytes32 key, String unnamed) {
    return nameOf(kind, key).map(name -> quoted(name) + " (" + unnamed + ")").orElse(unnamed);
  }

  private static List<Signer> signersOf(Account account) {
    return Stream.concat(
            account.settings().members().stream().map(Member::signer),
            account.policies().stream().flatMap(policy -> policy.terms().signers().stream()))
        .toList();
  }
}
