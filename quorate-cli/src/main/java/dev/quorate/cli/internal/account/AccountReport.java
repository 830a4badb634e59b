package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.internal.PayloadWords;
import dev.quorate.core.account.internal.Phrases;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.io.internal.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** Accounts and the replies to single operations, in words. */
final class AccountReport {
  private static final String WAIVED =
      "may sign without verifying its user, until require_user_verification is approved";

  private static final Set<AccountTransaction.Status> CLOSED =
      Set.of(
          AccountTransaction.Status.EXECUTED,
          AccountTransaction.Status.REJECTED,
          AccountTransaction.Status.CANCELLED);

  private AccountReport() {}

  static void print(AccountClient.Result result, Optional<ExecutionReport> report, Output out) {
    ObjectNode json = Json.object().set("account", AccountJson.writePart(result.account()));
    StringJoiner text = new StringJoiner("\n").setEmptyValue("Done.");
    result
        .transaction()
        .ifPresent(
            tx -> {
              json.set("transaction", AccountJson.write(tx));
              text.add(
                  "Transaction %s is %s, with approvals: %d"
                      .formatted(tx.index(), tx.status(), tx.approvals().size()));
            });
    result
        .execution()
        .ifPresent(
            execution -> {
              json.set("execution", ExecutionWords.toJson(execution, report));
              text.add(ExecutionWords.of(execution, report));
            });
    out.result(json, text.toString());
  }

  static String of(AccountTransaction tx, AccountState state, Consensus consensus) {
    // The threshold may have changed since, so it is shown only where it still applies.
    boolean live = isLive(tx, consensus);
    return "Transaction %s: %s%s, approvals: %d%s%n%s"
        .formatted(
            tx.index(),
            tx.status(),
            live || CLOSED.contains(tx.status()) ? "" : " (stale)",
            tx.approvals().size(),
            live ? " of " + consensus.threshold() : "",
            OperationWords.indented(wordsOf(tx, state, consensus)));
  }

  /** What it would mean for the account as it stands is said only of what can still run. */
  static List<String> wordsOf(AccountTransaction tx, AccountState state, Consensus consensus) {
    return isLive(tx, consensus)
        ? tx.payload().inWordsFor(state)
        : PayloadWords.of(tx.payload(), state);
  }

  static String of(AccountState state) {
    Account account = state.account();
    Consensus settings = account.settings();
    StringJoiner text =
        new StringJoiner("\n")
            .add("Account %s (version %d)".formatted(account.name(), account.version()))
            .add("Deposit address: " + account.vaultAddress())
            .add(
                "Any %d of %d voters must approve, %s."
                    .formatted(
                        settings.threshold(),
                        settings.voterCount(),
                        settings.timeLockSeconds() == 0
                            ? "with no time lock"
                            : "with a time lock of "
                                + Phrases.duration(settings.timeLockSeconds())));
    Labels labels = new Labels(state);
    settings.members().stream()
        .sorted(Comparator.comparing(member -> labels.signer(member.key())))
        .forEach(member -> linesAbout(member, state).forEach(text::add));
    for (Account.Policy policy : account.policies()) {
      text.add("Policy " + policy.id() + ": " + PayloadWords.of(policy.terms(), state));
      text.add("  It may " + PayloadWords.of(state.feeBudget(policy.id())));
      state.waivedPasskeys(policy.id()).stream()
          .sorted()
          .forEach(key -> text.add("  " + labels.signerWithAddress(key) + " " + WAIVED));
    }
    return text.add("Priority fees are capped at " + Cost.inSol(state.priorityFeeCap()))
        .add("Key " + settings.key() + ", for account pin")
        .toString();
  }

  private static List<String> linesAbout(Member member, AccountState state) {
    List<String> lines = new ArrayList<>();
    lines.add("  " + PayloadWords.of(member.signer(), state));
    if (state.waivedPasskeys(0).contains(member.key())) {
      lines.add("    " + WAIVED);
    }
    Member.Session session = member.session();
    if (session != null) {
      lines.add(
          "    session key %s until %s"
              .formatted(
                  Base58.encode(session.key().toBytes()),
                  Instant.ofEpochSecond(session.expiresAt())));
    }
    return lines;
  }

  private static boolean isLive(AccountTransaction tx, Consensus consensus) {
    return !CLOSED.contains(tx.status()) && !consensus.isStale(tx.index());
  }
}
