package dev.quorate.core.account.internal;

import dev.quorate.core.account.Account;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Ed25519PublicKey;
import java.util.List;
import java.util.stream.Stream;

/** The keys of an account, under its settings and under its policies. */
public final class AccountKeys {
  private AccountKeys() {}

  public static List<Signer> signers(Account account) {
    return Stream.concat(
            Stream.of(account.settings()),
            account.policies().stream().map(Account.Policy::consensus))
        .flatMap(consensus -> consensus.members().stream())
        .map(Member::signer)
        .toList();
  }

  /** The vault's and the signers'. */
  public static List<Ed25519PublicKey> ed25519(Account account) {
    return Stream.concat(
            Stream.of(account.vault()),
            signers(account).stream()
                .filter(signer -> signer.publicKey().length() == Ed25519PublicKey.LENGTH)
                .map(signer -> Ed25519PublicKey.fromBytes(signer.publicKey().toBytes())))
        .toList();
  }
}
