package dev.quorate.cli.internal.account;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RosterTest {
  private final Signer laptop = newSigner(Permission.ALL);
  private final Signer wallet = newSigner(Permission.ALL);
  private final Signer robot = newSigner(Set.of(Permission.EXECUTE));
  private final Roster roster = new Roster(Map.of("ops", List.of(laptop, wallet, robot)));

  @Test
  void twoNamesDoNotHideThatOnePersonHoldsBothVotes() {
    assertThat(roster.warningsAbout(List.of(laptop, wallet, robot), book("ops", "legal")))
        .containsExactly("WARNING, from the server: one person, \"ops\", would hold 2 votes.");
    assertThat(roster.warningsAbout(List.of(laptop, wallet), AddressBook.EMPTY)).hasSize(1);
  }

  @Test
  void oneVoteIsNotWarnedOfNorIsWhatTheWordsAlreadySay() {
    assertThat(roster.warningsAbout(List.of(laptop, robot), AddressBook.EMPTY)).isEmpty();
    assertThat(roster.warningsAbout(List.of(laptop, wallet), book("ops", "ops"))).isEmpty();
  }

  private AddressBook book(String laptopName, String walletName) {
    return AddressBook.of(
        List.of(
            new AddressBook.Entry(AddressBook.Kind.SIGNER, laptop.key(), laptopName),
            new AddressBook.Entry(AddressBook.Kind.SIGNER, wallet.key(), walletName)));
  }

  private static Signer newSigner(Set<Permission> permissions) {
    return Signer.of(
        Signer.Type.NATIVE,
        Ed25519PrivateKey.generate(new SecureRandom()).publicKey(),
        permissions);
  }
}
