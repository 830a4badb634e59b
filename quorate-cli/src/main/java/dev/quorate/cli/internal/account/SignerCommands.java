package dev.quorate.cli.internal.account;

import dev.quorate.client.account.internal.SignerText;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that change who decides. Each is a proposal, like a payment. */
@Command
final class SignerCommands {
  private static final String PRESENT_HELP =
      "A signer's name or address. A name means all its keys.";
  private static final String THRESHOLD_HELP = "Also set how many must approve.";

  private SignerCommands() {}

  @Command(name = "add-signer", description = "Propose to add a signer.")
  static int addSigner(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "SIGNER", description = NamedSigner.HELP) String signer,
      @Option(names = "--threshold", paramLabel = "M", description = THRESHOLD_HELP)
          @Nullable Integer threshold,
      @Mixin Deciding deciding) {
    return deciding.change(
        account,
        state -> withThreshold(seating(signer, List.of(), state, deciding.keyholder()), threshold));
  }

  @Command(
      name = "remove-signer",
      description = "Propose to remove a signer from the account and from every policy.")
  static int removeSigner(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "SIGNER", description = PRESENT_HELP) String signer,
      @Option(names = "--threshold", paramLabel = "M", description = THRESHOLD_HELP)
          @Nullable Integer threshold,
      @Mixin Deciding deciding) {
    return deciding.change(
        account, state -> withThreshold(removals(seated(signer, state)), threshold));
  }

  @Command(
      name = "replace-signer",
      description = "Propose to remove a signer everywhere, and to give its seat to another.")
  static int replaceSigner(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "OLD", description = PRESENT_HELP) String leaver,
      @Parameters(index = "2", paramLabel = "NEW", description = NamedSigner.HELP) String joiner,
      @Mixin Deciding deciding) {
    return deciding.change(
        account, state -> seating(joiner, seated(leaver, state), state, deciding.keyholder()));
  }

  @Command(name = "name-signer", description = "Propose a name for a signer.")
  static int nameSigner(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "SIGNER", description = PRESENT_HELP) String signer,
      @Parameters(index = "2", paramLabel = "NAME") String name,
      @Mixin Deciding deciding) {
    return deciding.change(
        account,
        state ->
            seated(signer, state).stream()
                .map(key -> new AddressBook.Entry(AddressBook.Kind.SIGNER, key, name))
                .<SettingsAction>map(SettingsAction.SetName::new)
                .toList());
  }

  @Command(name = "set-threshold", description = "Propose how many signers must approve.")
  static int setThreshold(
      @Parameters(index = "0", paramLabel = "ACCOUNT") String account,
      @Parameters(index = "1", paramLabel = "M") int threshold,
      @Mixin Deciding deciding) {
    return deciding.change(account, state -> withThreshold(List.of(), threshold));
  }

  /** A signer that takes the place of others gets the permissions that they had in the account. */
  private static List<SettingsAction> seating(
      String argument, List<Bytes32> leavers, AccountState state, Keyholder keyholder) {
    Roster roster = Roster.of(Transports.to(keyholder.remote().endpoint()));
    NamedSigner joiner = NamedSigner.read(argument, roster, keyholder.out()::note);
    List<Signer> staying = new ArrayList<>();
    Set<Permission> inherited = EnumSet.noneOf(Permission.class);
    for (Member member : state.account().settings().members()) {
      if (leavers.contains(member.key())) {
        inherited.addAll(member.signer().permissions());
      } else {
        staying.add(member.signer());
      }
    }
    if (!leavers.isEmpty()) {
      if (staying.size() == state.account().settings().members().size()) {
        throw Refusal.invalid("that signer sits only in policies, so it has no seat to give");
      }
      inherited.retainAll(joiner.signer().permissions());
      joiner = joiner.permitted(inherited);
    }
    staying.add(joiner.signer());
    roster
        .warningsAbout(staying, joiner.entry().map(state.book()::with).orElse(state.book()))
        .forEach(keyholder.out()::note);

    List<SettingsAction> actions = new ArrayList<>(removals(leavers));
    actions.add(new SettingsAction.AddSigner(joiner.signer()));
    joiner.entry().map(SettingsAction.SetName::new).ifPresent(actions::add);
    return actions;
  }

  /** The keys that a name or an address stands for, of those that have a seat anywhere. */
  private static List<Bytes32> seated(String text, AccountState state) {
    Account account = state.account();
    Set<Bytes32> seated =
        Stream.concat(
                Stream.of(account.settings()),
                account.policies().stream().map(Account.Policy::consensus))
            .flatMap(consensus -> consensus.members().stream())
            .map(Member::key)
            .collect(Collectors.toSet());
    String nobody = "no signer of " + account.name() + " has that name or address";
    List<Bytes32> named = state.book().keysOf(AddressBook.Kind.SIGNER, text.strip());
    try {
      named =
          named.isEmpty() ? List.of(SignerText.key(text, new Labels(state).everySigner())) : named;
    } catch (Refusal unreadable) {
      throw unreadable.in(nobody).as(ErrorCode.UNKNOWN_SIGNER);
    }
    List<Bytes32> keys = named.stream().filter(seated::contains).toList();
    if (keys.isEmpty()) {
      throw new Refusal(ErrorCode.UNKNOWN_SIGNER, nobody + "; account show lists them");
    }
    return keys;
  }

  private static List<SettingsAction> removals(List<Bytes32> keys) {
    return keys.stream().<SettingsAction>map(SettingsAction.RemoveEverywhere::new).toList();
  }

  private static List<SettingsAction> withThreshold(
      List<SettingsAction> actions, @Nullable Integer threshold) {
    return Stream.concat(
            actions.stream(), Stream.ofNullable(threshold).map(SettingsAction.SetThreshold::new))
        .toList();
  }
}
