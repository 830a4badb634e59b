package dev.quorate.core.account;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.KnownTokens;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that an account's signers have agreed on. Immutable. A name helps people to read, and
 * decides nothing.
 */
public final class AddressBook {
  public static final AddressBook EMPTY = new AddressBook(List.of());
  public static final int MAX_ENTRIES = 1000;

  // Fixed ranges, not Unicode's categories, so that a stored name stays valid on a newer Java.
  private static final Pattern NAME =
      Pattern.compile(
          "(?! )[^\\x00-\\x1f\\x7f-\\xa0\\xad\\x{2000}-\\x{200f}\\x{2028}-\\x{202f}"
              + "\\x{205f}-\\x{206f}\\x{d800}-\\x{dfff}\\x{feff}]{1,64}(?<! )");
  private static final Pattern ADDRESS_LIKE = Pattern.compile("[0-9A-Za-z]{32,}");
  private static final Pattern SYMBOL = Pattern.compile("[A-Za-z][0-9A-Za-z._-]{0,15}");

  private final List<Entry> entries;

  /** What a key is. */
  public enum Kind {
    /** A signer's canonical key. One person's keys share a name. */
    SIGNER,
    /** A wallet. */
    PAYEE,
    /** A mint, whose name is its symbol. */
    TOKEN
  }

  /** A name for a key. */
  public record Entry(Kind kind, Bytes32 key, String name) {
    public Entry {
      if (kind == Kind.TOKEN && !SYMBOL.matcher(name).matches()) {
        throw Refusal.invalid(
            "a symbol is a letter and up to 15 more of A-Z, a-z, 0-9, '.', '_' and '-', not "
                + Printable.quoted(name));
      }
      if (!NAME.matcher(name).matches()) {
        throw Refusal.invalid(
            "a name is 1 to 64 visible characters, with no space at either end, not "
                + Printable.quoted(name));
      }
      if (ADDRESS_LIKE.matcher(name).find()) {
        throw Refusal.invalid("the name " + Printable.quoted(name) + " could pass for an address");
      }
    }
  }

  private AddressBook(List<Entry> entries) {
    Checks.inRange("the number of names in the address book", entries.size(), 0, MAX_ENTRIES);
    this.entries =
        entries.stream()
            .sorted(Comparator.comparing(Entry::kind).thenComparing(Entry::key))
            .toList();
  }

  /** As it was stored. A later release's built-in symbols must not keep it from opening. */
  public static AddressBook of(List<Entry> entries) {
    return new AddressBook(entries);
  }

  /** By kind, and then by key. */
  public List<Entry> entries() {
    return entries;
  }

  public Optional<String> nameOf(Kind kind, Bytes32 key) {
    return ofKind(kind).filter(entry -> entry.key().equals(key)).map(Entry::name).findFirst();
  }

  /** In any case. Only a signer's name can have more than one. */
  public List<Bytes32> keysOf(Kind kind, String name) {
    return ofKind(kind)
        .filter(entry -> entry.name().equalsIgnoreCase(name))
        .map(Entry::key)
        .toList();
  }

  /** In place of the key's earlier name. Refuses a payee's name or a symbol that is taken. */
  public AddressBook with(Entry entry) {
    if (entry.kind() != Kind.SIGNER
        && !keysOf(entry.kind(), entry.name()).stream().allMatch(entry.key()::equals)) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "the address book has %s for another address; remove that, or choose another name"
              .formatted(Printable.quoted(entry.name())));
    }
    if (entry.kind() == Kind.TOKEN) {
      requireNotBuiltIn(entry);
    }
    return new AddressBook(
        Stream.concat(allBut(entry.kind(), entry.key()), Stream.of(entry)).toList());
  }

  public AddressBook without(Kind kind, Bytes32 key) {
    if (nameOf(kind, key).isEmpty()) {
      throw new Refusal(ErrorCode.NOT_FOUND, "the address book has no such name to remove");
    }
    return new AddressBook(allBut(kind, key).toList());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AddressBook that && entries.equals(that.entries);
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }

  @Override
  public String toString() {
    return "AddressBook" + entries;
  }

  private static void requireNotBuiltIn(Entry token) {
    if (token.name().equalsIgnoreCase("SOL")
        || KnownTokens.bySymbol(token.name()).isPresent()
        || KnownTokens.byMint(new SolanaAddress(token.key())).isPresent()) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "the symbol " + token.name() + ", or its mint, is built in and cannot be given anew");
    }
  }

  private Stream<Entry> ofKind(Kind kind) {
    return entries.stream().filter(entry -> entry.kind() == kind);
  }

  private Stream<Entry> allBut(Kind kind, Bytes32 key) {
    return entries.stream().filter(entry -> entry.kind() != kind || !entry.key().equals(key));
  }
}
