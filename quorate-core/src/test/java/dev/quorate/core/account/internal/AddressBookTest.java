package dev.quorate.core.account.internal;

import static dev.quorate.core.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.U64;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.AddressBook.Entry;
import dev.quorate.core.account.AddressBook.Kind;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Transfer;
import dev.quorate.core.solana.internal.KnownTokens;
import java.util.List;
import org.junit.jupiter.api.Test;

class AddressBookTest {
  private static final Bytes32 ONE = Bytes32.fromHex("11".repeat(32));
  private static final Bytes32 TWO = Bytes32.fromHex("22".repeat(32));
  private static final Entry SUPPLIER = new Entry(Kind.PAYEE, ONE, "Café");
  private static final Payload NAMING =
      new Payload.Settings(List.of(new SettingsAction.SetName(SUPPLIER)));

  private final List<Holder> holders = Holder.oneOfEachType();
  private final MemoryAccount account = new MemoryAccount(2, holders);

  @Test
  void onlyTheAccountsQuorumChangesItAndNothingGoesStale() {
    PolicyTerms.Rule anything = new PolicyTerms.AllowedPrograms(List.of(Transfer.SYSTEM_PROGRAM));
    PolicyTerms terms = new PolicyTerms(anything, Holder.signers(holders), 1, 0, 0, 0);
    account.apply(
        0,
        account.sync(new Payload.Settings(List.of(new SettingsAction.CreatePolicy(terms)))),
        holders);

    assertRefused(ErrorCode.QUORUM_NOT_MET, () -> account.run(0, NAMING, holders.get(0)));
    assertRefused(ErrorCode.POLICY_REFUSED, () -> account.run(1, NAMING, holders.get(0)));
    account.apply(0, account.sync(NAMING), holders);

    assertThat(account.whole().book().nameOf(Kind.PAYEE, ONE)).contains("Café");
    assertThat(account.state.settings().staleIndex()).isEqualTo(U64.ZERO);
  }

  @Test
  void itsActionsHaveTheDocumentedBytes() {
    Payload both =
        new Payload.Settings(
            List.of(
                new SettingsAction.SetName(SUPPLIER),
                new SettingsAction.RemoveName(Kind.TOKEN, TWO)));

    assertThat(Blob.fromBytes(both.toBytes()).toHex())
        .isEqualTo("0302" + "0c01" + ONE + "05000000436166c3a9" + "0d02" + TWO);
    assertThat(Payload.fromBytes(both.toBytes())).isEqualTo(both);
  }

  @Test
  void aPayeesNameMeansOneWalletButAPersonMayHaveTwoKeys() {
    AddressBook book = AddressBook.EMPTY.with(SUPPLIER).with(new Entry(Kind.SIGNER, ONE, "ops"));

    assertRefused(ErrorCode.ALREADY_EXISTS, () -> book.with(new Entry(Kind.PAYEE, TWO, "CAFÉ")));
    assertThat(book.with(new Entry(Kind.SIGNER, TWO, "ops")).keysOf(Kind.SIGNER, "Ops"))
        .containsExactly(ONE, TWO);
    assertThat(book.with(new Entry(Kind.PAYEE, ONE, "Bar")).keysOf(Kind.PAYEE, "Café")).isEmpty();
    assertThat(book.without(Kind.SIGNER, ONE).entries()).containsExactly(SUPPLIER);
    assertRefused(ErrorCode.NOT_FOUND, () -> book.without(Kind.TOKEN, ONE));
  }

  @Test
  void noTokenCanTakeABuiltInSymbolButAStoredOneStillOpens() {
    Bytes32 usdc = KnownTokens.bySymbol("USDC").orElseThrow().mint().bytes();
    for (Entry entry :
        List.of(
            new Entry(Kind.TOKEN, ONE, "usdc"),
            new Entry(Kind.TOKEN, ONE, "Sol"),
            new Entry(Kind.TOKEN, usdc, "JUNK"))) {
      assertRefused(ErrorCode.ALREADY_EXISTS, () -> AddressBook.EMPTY.with(entry));
      assertThat(AddressBook.of(List.of(entry)).entries()).containsExactly(entry);
    }
    assertRefused(ErrorCode.INVALID_INPUT, () -> new Entry(Kind.TOKEN, ONE, "USD\u0421"));
  }

  @Test
  void aNameCannotHideTextOrPassForAnAddress() {
    for (String name :
        List.of(
            "",
            " a",
            "a ",
            "a\nb",
            "a\u202eb",
            "a\u200b",
            "\ud800",
            "x ".repeat(32) + "x",
            "at " + MemoryAccount.PAYEE)) {
      assertRefused(ErrorCode.INVALID_INPUT, () -> new Entry(Kind.PAYEE, ONE, name));
    }
    assertThat(new Entry(Kind.PAYEE, ONE, "供給者 \"A\" 🍞").name()).contains("🍞");
  }
}
