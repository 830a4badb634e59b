package dev.quorate.cli.internal.account;

import dev.quorate.client.account.internal.solana.Assets;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.KeyWords;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.solana.SolanaAddress;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Short names for tables and messages, from the address book. What is signed has its own words. */
record Labels(AccountState state) {
  /** The name alone, or the address of a signer that has none. */
  String signer(Bytes32 key) {
    return name(AddressBook.Kind.SIGNER, key).orElseGet(() -> addressOf(key));
  }

  List<String> signers(Collection<Bytes32> keys) {
    return keys.stream().map(this::signer).sorted().toList();
  }

  String signerWithAddress(Bytes32 key) {
    return name(AddressBook.Kind.SIGNER, key)
        .map(name -> name + " (" + addressOf(key) + ")")
        .orElseGet(() -> addressOf(key));
  }

  Optional<String> payee(SolanaAddress wallet) {
    return name(AddressBook.Kind.PAYEE, wallet.bytes());
  }

  Assets assets() {
    return new Assets(state.book());
  }

  /** The server's refusals name signers by their keys in hex. */
  Refusal inPlaceOfKeys(Refusal refusal) {
    String named = refusal.getMessage();
    for (Signer signer : everySigner()) {
      named = named.replace(signer.key().toHex(), signerWithAddress(signer.key()));
    }
    return new Refusal(refusal.code(), named);
  }

  /** Of the account and of its policies, former ones too. */
  List<Signer> everySigner() {
    Account account = state.account();
    return Stream.concat(
            Stream.of(account.settings()),
            account.policies().stream().map(Account.Policy::consensus))
        .flatMap(each -> Stream.concat(each.members().stream(), each.formerMembers().stream()))
        .map(Member::signer)
        .toList();
  }

  String addressOf(Bytes32 key) {
    return everySigner().stream()
        .filter(signer -> signer.key().equals(key))
        .findFirst()
        .map(KeyWords::of)
        .orElseGet(() -> new SolanaAddress(key).toString());
  }

  static String amount(U64 baseUnits, int decimals) {
    return new BigDecimal(new BigInteger(baseUnits.toString()), decimals)
        .stripTrailingZeros()
        .toPlainString();
  }

  private Optional<String> name(AddressBook.Kind kind, Bytes32 key) {
    return state.book().nameOf(kind, key).map(name -> Printable.of(name, Integer.MAX_VALUE));
  }
}
