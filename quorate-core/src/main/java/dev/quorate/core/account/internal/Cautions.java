package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.WARNING;
import static dev.quorate.core.account.internal.Phrases.quoted;

import dev.quorate.core.account.AddressBook.Entry;
import dev.quorate.core.account.AddressBook.Kind;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.Lookalikes.Outline;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.KnownTokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the address book says against a payload: who is new, and what imitates something familiar.
 * Each address or name gets at most one warning of each sort, so that they cannot be made a flood.
 */
final class Cautions {
  private static final int MAX_LISTED = 3;

  /**
   * Something that voters know.
   *
   * @param address empty if it has none that people compare
   * @param words how it is shown in a warning
   */
  private record Familiar(
      Kind kind, Bytes32 key, String address, String name, Outline outline, String words) {}

  private final Names names;
  private final List<Familiar> familiar = new ArrayList<>();

  /** Of the entries that were agreed before. {@code names} may hold a payload's own as well. */
  Cautions(Names names, List<Entry> agreed) {
    this.names = names;
    names.vault().ifPresent(this::knowVault);
    know(Kind.TOKEN, Bytes32.ZERO, "", "SOL", "SOL");
    for (KnownTokens.Token token : KnownTokens.ALL) {
      String mint = token.mint().toString();
      know(
          Kind.TOKEN,
          token.mint().bytes(),
          mint,
          token.symbol(),
          token.symbol() + " (token " + mint + ")");
    }
    agreed.forEach(this::know);
  }

  static List<String> of(List<Reading> readings, Names names) {
    Cautions cautions = new Cautions(names, names.entries()).knowing(names.signers());
    List<String> lines =
        cautions.ofParties(readings.stream().flatMap(each -> each.parties().stream()).toList());
    readings.stream()
        .flatMap(each -> each.payments().stream())
        .flatMap(payment -> Stream.ofNullable(payment.mint()))
        .distinct()
        .forEach(mint -> cautions.ofMint(mint).ifPresent(lines::add));
    return lines;
  }

  List<String> ofParties(List<SolanaAddress> parties) {
    List<String> lines = new ArrayList<>();
    List<String> strangers = new ArrayList<>();
    for (SolanaAddress party : parties.stream().distinct().toList()) {
      Optional<String> name = names.nameOf(Kind.PAYEE, party.bytes());
      if (name.isPresent()) {
        ofName(Kind.PAYEE, party.bytes(), name.get()).ifPresent(lines::add);
      } else if (!names.isVault(party)) {
        strangers.add(party.toString());
        ofAddress(party).ifPresent(lines::add);
      }
    }
    if (names.hasBook() && !strangers.isEmpty()) {
      lines.add(
          "not in the address book: "
              + (strangers.size() > MAX_LISTED
                  ? "the " + strangers.size() + " payees that are shown without a name"
                  : Phrases.and(strangers)));
    }
    return lines;
  }

  /** Against all that is familiar, which from then on includes this entry. */
  List<String> ofNew(Entry entry) {
    SolanaAddress address = new SolanaAddress(entry.key());
    Optional<String> ofKey =
        switch (entry.kind()) {
          case PAYEE -> ofAddress(address);
          case TOKEN -> ofMintAddress(address);
          case SIGNER -> Optional.empty();
        };
    List<String> lines =
        Stream.of(ofKey, ofName(entry.kind(), entry.key(), entry.name()))
            .flatMap(Optional::stream)
            .toList();
    know(entry);
    return lines;
  }

  Optional<String> ofAddress(SolanaAddress address) {
    String text = address.toString();
    return first(each -> each.kind() != Kind.TOKEN && Lookalikes.addresses(text, each.address()))
        .map(each -> WARNING + text + " looks like " + each.words() + ", but is another address");
  }

  /** So that a payee or a new signer cannot pass for a signer's own wallet. */
  Cautions knowing(List<Signer> signers) {
    signers.stream()
        .filter(Cautions::hasAddress)
        .forEach(
            signer ->
                know(
                    Kind.SIGNER,
                    signer.key(),
                    KeyWords.of(signer),
                    "",
                    "the signer " + names.signer(signer)));
    return this;
  }

  static boolean hasAddress(Signer signer) {
    return signer.type() == Signer.Type.NATIVE || signer.type() == Signer.Type.ED25519_EXTERNAL;
  }

  private Optional<String> ofMint(SolanaAddress mint) {
    if (KnownTokens.byMint(mint).isPresent()) {
      return Optional.empty();
    }
    return names
        .symbol(mint)
        .map(symbol -> ofName(Kind.TOKEN, mint.bytes(), symbol))
        .orElseGet(() -> ofMintAddress(mint));
  }

  private Optional<String> ofMintAddress(SolanaAddress mint) {
    String text = mint.toString();
    return first(each -> each.kind() == Kind.TOKEN && Lookalikes.mints(text, each.address()))
        .map(
            each ->
                WARNING
                    + "token "
                    + text
                    + " looks like "
                    + each.words()
                    + ", but is another token");
  }

  /** Signers of one name are one person, which is no imitation. */
  private Optional<String> ofName(Kind kind, Bytes32 key, String name) {
    Outline outline = Outline.of(name);
    return first(
            each ->
                each.kind() == kind
                    && !each.key().equals(key)
                    && (each.name().equalsIgnoreCase(name)
                        ? kind != Kind.SIGNER
                        : each.outline().resembles(outline)))
        .map(each -> WARNING + inWords(kind, key, name) + " could be taken for " + each.words());
  }

  private Optional<Familiar> first(Predicate<Familiar> test) {
    return familiar.stream().filter(test).findFirst();
  }

  private void knowVault(SolanaAddress vault) {
    for (String name : List.of("vault", "the vault")) {
      know(Kind.PAYEE, vault.bytes(), vault.toString(), name, names.party(vault));
    }
  }

  private void know(Entry entry) {
    String address = entry.kind() == Kind.SIGNER ? "" : new SolanaAddress(entry.key()).toString();
    know(
        entry.kind(),
        entry.key(),
        address,
        entry.name(),
        inWords(entry.kind(), entry.key(), entry.name()));
  }

  private void know(Kind kind, Bytes32 key, String address, String name, String words) {
    familiar.add(new Familiar(kind, key, address, name, Outline.of(name), words));
  }

  private String inWords(Kind kind, Bytes32 key, String name) {
    return quoted(name) + " (" + names.unnamed(kind, key) + ")";
  }
}
