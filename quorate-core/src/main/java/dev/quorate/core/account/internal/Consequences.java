package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.WARNING;
import static dev.quorate.core.account.internal.Phrases.count;

import dev.quorate.core.Refusal;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a change of settings would do to an account, where the actions alone do not say it. */
public final class Consequences {
  private Consequences() {}

  /** Warnings for someone who is about to create an account, on whose book nobody has voted. */
  public static List<String> ofNew(List<Signer> signers, int threshold, AddressBook book) {
    List<String> lines = new ArrayList<>(severalVotes(signers, threshold, book, ""));
    Cautions cautions = new Cautions(Names.ofNew(signers, book), List.of());
    book.entries().forEach(entry -> lines.addAll(cautions.ofNew(entry)));
    return lines;
  }

  static List<String> of(List<SettingsAction> actions, AccountState state, Names names) {
    AccountState changed;
    try {
      // No line here depends on the time.
      changed = SettingsChange.apply(state, actions, 0);
    } catch (Refusal refusal) {
      return List.of(WARNING + "this cannot run as the account stands: " + refusal.getMessage());
    }
    Account before = state.account();
    Account after = changed.account();
    List<String> lines = new ArrayList<>();
    for (SettingsAction action : actions) {
      if (action instanceof SettingsAction.RemoveSigner remove) {
        lines.addAll(seatsKept(after, remove.key(), names));
      } else if (action instanceof SettingsAction.RemoveEverywhere remove) {
        lines.addAll(seatsLost(before, after, remove.key(), names));
        lines.addAll(seatsKept(after, remove.key(), names));
      }
    }
    after.policies().stream()
        .map(Account.Policy::id)
        .filter(id -> id > before.lastPolicyId() && !setsBudget(actions, id))
        .forEach(
            id ->
                lines.add(
                    "the new policy " + id + " may also " + PayloadWords.of(FeeBudget.DEFAULT)));
    List<String> trueAlready = votes(state);
    votes(changed).stream().filter(line -> !trueAlready.contains(line)).forEach(lines::add);
    return lines;
  }

  /** How the account decides, and who has more than one vote in it or in a policy. */
  private static List<String> votes(AccountState state) {
    Consensus settings = state.account().settings();
    List<Signer> signers = settings.members().stream().map(Member::signer).toList();
    int voters = voters(signers).size();
    List<String> lines = new ArrayList<>();
    lines.add(
        settings.threshold() == 1 && voters > 1
            ? WARNING + "afterwards any one of the " + voters + " voters can approve alone"
            : "afterwards a transaction needs %s, and the account has %s"
                .formatted(count(settings.threshold(), "approval"), count(voters, "voter")));
    lines.addAll(severalVotes(signers, settings.threshold(), state.book(), ""));
    for (Account.Policy policy : state.account().policies()) {
      lines.addAll(
          severalVotes(
              policy.terms().signers(),
              policy.terms().threshold(),
              state.book(),
              " in policy " + policy.id()));
    }
    return lines;
  }

  /** Keys of one name, in any case, are one person's. */
  private static List<String> severalVotes(
      List<Signer> signers, int threshold, AddressBook book, String where) {
    List<Signer> voters = voters(signers);
    Map<String, List<String>> people = new LinkedHashMap<>();
    voters.stream()
        .flatMap(voter -> book.nameOf(AddressBook.Kind.SIGNER, voter.key()).stream())
        .sorted()
        .forEach(
            name ->
                people
                    .computeIfAbsent(name.toLowerCase(Locale.ROOT), unused -> new ArrayList<>())
                    .add(name));
    return people.values().stream()
        .filter(held -> held.size() > 1)
        .map(
            held ->
                WARNING
                    + "%s would hold %s of the %s votes%s%s"
                        .formatted(
                            Phrases.quoted(held.get(0)),
                            held.size(),
                            voters.size(),
                            where,
                            held.size() >= threshold ? ", enough to approve alone" : ""))
        .toList();
  }

  private static List<Signer> voters(List<Signer> signers) {
    return signers.stream().filter(signer -> signer.may(Permission.VOTE)).toList();
  }

  private static List<String> seatsKept(Account after, Bytes32 key, Names names) {
    if (after.settings().members().stream().anyMatch(member -> member.key().equals(key))) {
      return List.of();
    }
    return Accounts.policiesOf(after, key).stream()
        .map(
            policy ->
                WARNING
                    + "the signer %s keeps its seat in policy %s, and can still act under it"
                        .formatted(names.signer(key), policy.id()))
        .toList();
  }

  private static List<String> seatsLost(Account before, Account after, Bytes32 key, Names names) {
    List<Account.Policy> kept = Accounts.policiesOf(after, key);
    return Accounts.policiesOf(before, key).stream()
        .map(Account.Policy::id)
        .filter(id -> !has(kept, id))
        .map(
            id ->
                has(after.policies(), id)
                    ? "the signer " + names.signer(key) + " leaves policy " + id
                    : "policy " + id + " is removed")
        .toList();
  }

  private static boolean has(List<Account.Policy> policies, long id) {
    return policies.stream().anyMatch(policy -> policy.id() == id);
  }

  private static boolean setsBudget(List<SettingsAction> actions, long id) {
    return actions.stream()
        .anyMatch(action -> action instanceof SettingsAction.SetFeeBudget set && set.id() == id);
  }
}
