package dev.quorate.core.account.internal;

import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.account.Signer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Payloads for people (docs/reference/what-voters-read.md). No effect is left out, and what is not
 * understood is said to be so. The SDK's content.ts must agree.
 */
public final class PayloadWords {
  private PayloadWords() {}

  /** From the bytes alone. */
  public static List<String> of(Payload payload) {
    return lines(payload, Names.NONE, readings -> List.of());
  }

  /** With the account's names, but no advice: for what has been decided already. */
  public static List<String> of(Payload payload, AccountState state) {
    return lines(payload, Names.of(state), readings -> List.of());
  }

  /** With all that a voter should know of how the account stands now. */
  public static List<String> forVoter(Payload payload, AccountState state) {
    return forVoter(payload, state, Names.of(state));
  }

  /** The same, as far as it can be said without the address book. */
  public static List<String> forVoter(Payload payload, Account account) {
    return forVoter(payload, AccountState.of(account), Names.withoutBook(account));
  }

  public static String of(Signer signer) {
    return new SettingsWords(Names.NONE, List.of()).of(signer);
  }

  public static String of(Signer signer, AccountState state) {
    return new SettingsWords(Names.of(state), List.of()).of(signer);
  }

  public static String of(PolicyTerms terms) {
    return new SettingsWords(Names.NONE, List.of()).of(terms);
  }

  public static String of(PolicyTerms terms, AccountState state) {
    return new SettingsWords(Names.of(state), List.of()).of(terms);
  }

  public static String of(FeeBudget budget) {
    return SettingsWords.feesUpTo(budget.lamports(), budget.periodSeconds());
  }

  private static List<String> forVoter(Payload payload, AccountState state, Names names) {
    return lines(
        payload,
        names,
        readings ->
            payload instanceof Payload.Settings settings
                ? adviceOn(settings.actions(), state, names)
                : Cautions.of(readings, names));
  }

  private static List<String> adviceOn(
      List<SettingsAction> actions, AccountState state, Names names) {
    // Where the book is not at hand, to remove a name from it would seem bound to fail.
    List<SettingsAction> applicable =
        actions.stream()
            .filter(action -> names.hasBook() || !(action instanceof SettingsAction.RemoveName))
            .toList();
    List<String> lines = new ArrayList<>(Consequences.of(applicable, state, names));
    lines.addAll(SettingsWords.cautionsOf(actions, names));
    return lines;
  }

  private static List<String> lines(
      Payload payload, Names names, Function<List<Reading>, List<String>> advice) {
    List<Reading> readings = Reading.allOf(payload, names);
    List<String> lines = new ArrayList<>();
    if (payload instanceof Payload.Batch) {
      lines.addAll(SolanaWords.ofBatch(readings, names, advice.apply(readings)));
    } else if (payload instanceof Payload.OnSolana) {
      lines.addAll(SolanaWords.of(readings.get(0), names, advice.apply(readings)));
    } else if (payload instanceof Payload.Settings settings) {
      lines.addAll(SettingsWords.of(settings.actions(), names));
      lines.addAll(advice.apply(readings));
    } else if (payload instanceof Payload.Near near) {
      lines.addAll(NearWords.of(near));
    } else {
      lines.add("sign the message " + Phrases.textOrHex(((Payload.Statement) payload).content()));
    }
    return lines.stream().map(Phrases::sentence).toList();
  }
}
