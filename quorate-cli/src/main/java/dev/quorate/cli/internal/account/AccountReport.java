package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.client.account.AccountClient;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.PayloadWords;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.io.internal.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Accounts and operations in words. */
public final class AccountReport {
  private static final String WAIVED =
      "may sign without verifying its user, until require_user_verification is approved";

  private AccountReport() {}

  /** Worked out from the very operation that is about to be signed. */
  static String inWords(Account account, AccountRequest request) {
    Operation operation = request.operation();
    String where =
        " in account "
            + account.name()
            + " (vault "
            + account.vaultAddress()
            + ")"
            + (request.policyId() == 0 ? "" : ", under policy " + request.policyId());
    if (operation instanceof Operation.CreateSessionKey create) {
      return "Let key %s act for signer %s%s until %s"
          .formatted(
              create.session().key(),
              create.signer(),
              where,
              Instant.ofEpochSecond(create.session().expiresAt()));
    } else if (operation instanceof Operation.RevokeSessionKey revoke) {
      return "End the session key of signer " + revoke.signer() + where;
    } else if (operation instanceof Operation.Sync sync) {
      return about("Run at once", sync.index(), sync.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.CreateTransaction create) {
      return about("Propose", create.index(), create.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.Propose propose) {
      return about(propose.approve() ? "Propose and approve" : "Propose", propose.index(), propose.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.ApproveAndExecute last) {
      return about("Approve, and if that is enough execute,", last.index(), last.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.Activate activate) {
      return about(
          "Open the vote on", activate.index(), activate.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.Vote vote) {
      return about(
          "Vote to " + vote.choice(), vote.index(), vote.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.Execute execute) {
      return about("Execute", execute.index(), execute.payload().inWordsFor(account), where);
    } else if (operation instanceof Operation.CreateProposal propose) {
      return (propose.draft() ? "Draft" : "Open")
          + " the proposal of transaction "
          + propose.index()
          + where;
    }
    return operation + where;
  }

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

  static String of(AccountTransaction tx, Account account, Consensus consensus) {
    boolean open =
        Set.of(
                AccountTransaction.Status.EXECUTED,
                AccountTransaction.Status.REJECTED,
                AccountTransaction.Status.CANCELLED)
            .stream()
            .noneMatch(tx.status()::equals);
    // The threshold may have changed since, so it is shown only where it still applies.
    boolean live = open && !consensus.isStale(tx.index());
    return "Transaction %s: %s%s, approvals: %d%s%n%s"
        .formatted(
            tx.index(),
            tx.status(),
            open && !live ? " (stale)" : "",
            tx.approvals().size(),
            live ? " of " + consensus.threshold() : "",
            lines(live ? tx.payload().inWordsFor(account) : tx.payload().inWords()));
  }

  static String of(AccountState state) {
    Account account = state.account();
    StringJoiner text =
        new StringJoiner("\n")
            .add(
                "Account %s (version %d), vault %s"
                    .formatted(account.name(), account.version(), account.vaultAddress()));
    Consensus settings = account.settings();
    text.add("Key " + settings.key());
    text.add("Priority fees are capped at " + Cost.inSol(state.priorityFeeCap()));
    text.add(
        "%d of %d voters, time lock %d s"
            .formatted(settings.threshold(), settings.voterCount(), settings.timeLockSeconds()));
    for (Member member : settings.members()) {
      text.add("  " + PayloadWords.of(member.signer()) + ", nonce " + member.nonce());
      if (member.signer().type() == Signer.Type.SECP256K1) {
        // Refusals and payloads name it by this key, which its address does not show.
        text.add("    key " + member.key());
      }
      if (state.waivedPasskeys(0).contains(member.key())) {
        text.add("    " + WAIVED);
      }
      if (member.session() != null) {
        text.add(
            "    session key "
                + member.session().key()
                + " until "
                + Instant.ofEpochSecond(member.session().expiresAt()));
      }
    }
    for (Account.Policy policy : account.policies()) {
      text.add("Policy " + policy.id() + ": " + PayloadWords.of(policy.terms()));
      text.add("  It may " + PayloadWords.of(state.feeBudget(policy.id())));
      policy.consensus().members().stream()
          .filter(member -> state.waivedPasskeys(policy.id()).contains(member.key()))
          .forEach(member -> text.add("  Passkey " + member.signer().publicKey() + " " + WAIVED));
    }
    return text.toString();
  }

  private static String about(String verb, U64 index, List<String> steps, String where) {
    return verb + " transaction " + index + where + ":\n" + lines(steps);
  }

  private static String lines(List<String> steps) {
    return steps.stream().map(line -> "  " + line).collect(Collectors.joining("\n"));
  }
}
