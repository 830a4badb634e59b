package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.cli.internal.Remote;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands for the address book. Only a quorum changes it, so each change is a proposal. */
@Command
final class BookCommands {
  private BookCommands() {}

  @Command(description = "Show the address book: the names of signers, payees and tokens.")
  static void book(
      @Parameters(paramLabel = "ACCOUNT") String account, @Mixin Remote remote, @Mixin Output out) {
    AccountState state = PinFile.client(remote, out).state(account);
    ArrayNode rows =
        Json.array(
            state.book().entries().stream()
                .sorted(
                    Comparator.comparing(AddressBook.Entry::kind)
                        .thenComparing(AddressBook.Entry::name))
                .toList(),
            entry ->
                Json.object()
                    .put("kind", entry.kind().name())
                    .put("name", entry.name())
                    .put(
                        "address",
                        entry.kind() == AddressBook.Kind.SIGNER
                            ? new Labels(state).addressOf(entry.key())
                            : new SolanaAddress(entry.key()).toString()));
    out.result(Json.object().set("book", rows), Output.table(rows, "kind", "name", "address"));
  }

  @Command(name = "add-payee", description = "Propose a name for a wallet that you pay.")
  static int addPayee(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "NAME") String name,
      @Parameters(index = "2", paramLabel = "ADDRESS") SolanaAddress wallet,
      @Mixin Deciding deciding) {
    return add(
        account, new AddressBook.Entry(AddressBook.Kind.PAYEE, wallet.bytes(), name), deciding);
  }

  @Command(name = "add-token", description = "Propose a symbol for a token.")
  static int addToken(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "SYMBOL") String symbol,
      @Parameters(index = "2", paramLabel = "MINT") SolanaAddress mint,
      @Mixin Deciding deciding) {
    return add(
        account, new AddressBook.Entry(AddressBook.Kind.TOKEN, mint.bytes(), symbol), deciding);
  }

  @Command(name = "remove-payee", description = "Propose to take a payee out of the address book.")
  static int removePayee(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "NAME") String name,
      @Mixin Deciding deciding) {
    return remove(account, AddressBook.Kind.PAYEE, name, deciding);
  }

  @Command(name = "remove-token", description = "Propose to take a symbol out of the address book.")
  static int removeToken(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "SYMBOL") String symbol,
      @Mixin Deciding deciding) {
    return remove(account, AddressBook.Kind.TOKEN, symbol, deciding);
  }

  private static int add(String account, AddressBook.Entry entry, Deciding deciding) {
    return deciding.change(account, state -> List.of(new SettingsAction.SetName(entry)));
  }

  private static int remove(String account, AddressBook.Kind kind, String name, Deciding deciding) {
    return deciding.change(
        account,
        state -> {
          List<Bytes32> keys = state.book().keysOf(kind, name.strip());
          if (keys.isEmpty()) {
            throw new Refusal(
                ErrorCode.NOT_FOUND,
                "the address book has no %s called %s; account book lists them"
                    .formatted(kind.name().toLowerCase(Locale.ROOT), Printable.quoted(name)));
          }
          return List.of(new SettingsAction.RemoveName(kind, keys.get(0)));
        });
  }
}
