package dev.quorate.server.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenTransfer;
import dev.quorate.server.internal.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a voter should know before approving a payment: that it may be made twice. */
record Warnings(Sql sql, Account account, long nowMs) {
  private static final Duration RECENT = Duration.ofDays(7);
  private static final Duration RECENT_RESTORE = Duration.ofDays(30);
  private static final Set<SolanaAddress> INCIDENTAL =
      Set.of(ComputeBudget.PROGRAM, NewTokenAccount.PROGRAM);
  private static final int MAX_COMPARED = 1000;
  private static final int MAX_SEARCHED_FOR_OPEN = 200;
  private static final Set<AccountTransaction.Status> CLOSED =
      Set.of(
          AccountTransaction.Status.EXECUTED,
          AccountTransaction.Status.REJECTED,
          AccountTransaction.Status.CANCELLED);
  private static final int MAX_WARNINGS = 10;

  /** None for an operation that takes no payment further. */
  static List<String> about(Sql sql, AccountRequest request, long nowMs) {
    Account account = new AccountTables(sql).get(request.account());
    Bytes32 key = account.consensus(request.policyId()).key();
    return Intent.of(request.operation())
        .map(intent -> new Warnings(sql, account, nowMs).about(intent, key))
        .orElse(List.of());
  }

  private static Set<StoredExecution.Id> idsOf(
      Intent intent, Account account, Bytes32 consensusKey) {
    return Stream.concat(
            Stream.of(intent.index()),
            Batches.partIndexes(intent.index(), intent.payload()).stream())
        .map(index -> new StoredExecution.Id(account.name(), consensusKey, index))
        .collect(Collectors.toSet());
  }

  private List<String> about(Intent intent, Bytes32 consensusKey) {
    Set<StoredExecution.Id> own = idsOf(intent, account, consensusKey);
    Set<Object> effects = effectsOf(intent.payload());
    if (effects.isEmpty()) {
      return List.of();
    }
    ExecutionTable table = new ExecutionTable(sql);
    Stream<String> repeats =
        Stream.of(
                table.inState(account.name(), State.UNKNOWN, MAX_COMPARED),
                table.since(account.name(), nowMs - RECENT.toMillis(), MAX_COMPARED),
                table.inState(account.name(), State.EXPIRED, MAX_COMPARED))
            .flatMap(List::stream)
            .distinct()
            .filter(each -> !own.contains(each.id()))
            .flatMap(each -> ifRepeated(each, table.transactionOf(each.id()), effects).stream());
    Stream<String> open =
        Accounts.consensuses(account).stream()
            .flatMap(
                each ->
                    openRepeats(
                        each, each.key().equals(consensusKey) ? intent.index() : U64.MAX, effects));
    return Stream.of(ofRestore().stream(), repeats, open)
        .flatMap(Function.identity())
        .limit(MAX_WARNINGS)
        .toList();
  }

  /** Earlier proposals that have not run yet, as when a command was given twice. */
  private Stream<String> openRepeats(Consensus consensus, U64 before, Set<Object> effects) {
    ExecutionTable executions = new ExecutionTable(sql);
    return new AccountTables(sql)
        .of(consensus).latest(before, MAX_SEARCHED_FOR_OPEN).stream()
            .map(HistoryEntry::transaction)
            .filter(each -> before.isAbove(each.index()) && !consensus.isStale(each.index()))
            .filter(each -> !CLOSED.contains(each.status()))
            .filter(each -> !Collections.disjoint(effectsOf(each.payload()), effects))
            .map(each -> new StoredExecution.Id(account.name(), consensus.key(), each.index()))
            .filter(id -> executions.find(id).isEmpty())
            .map(id -> "This repeats " + nameOf(id) + ", which is still open. Both could be paid.");
  }

  private Optional<String> ifRepeated(
      StoredExecution earlier, AccountTransaction transaction, Set<Object> effects) {
    if (Collections.disjoint(effectsOf(transaction.payload()), effects)) {
      return Optional.empty();
    }
    String repeats = "This repeats " + nameOf(earlier.id()) + ", which ";
    return switch (earlier.state()) {
      case LANDED ->
          Optional.of(repeats + "was paid at " + inSeconds(earlier.executedAtMs()) + ".");
      case UNSIGNED, SIGNED, SENT ->
          Optional.of(repeats + "has been executed, and may have been paid or still be.");
      case UNKNOWN ->
          Optional.of(repeats + "may have been paid. Look at the vault's history on the chain.");
      case EXPIRED ->
          Optional.of(repeats + "expired unpaid but can be executed again. Cancel it, or use it.")
              .filter(unused -> canRunAgain(earlier.id(), transaction));
      case FAILED -> Optional.empty();
    };
  }

  private Optional<String> ofRestore() {
    return LostExecutions.lastRestoreMs(sql)
        .filter(time -> time >= nowMs - RECENT_RESTORE.toMillis())
        .map(
            time ->
                "The store was restored from an older copy at %s, so payments made before then may be missing here. Look at the vault's history on the chain."
                    .formatted(inSeconds(time)));
  }

  private boolean canRunAgain(StoredExecution.Id id, AccountTransaction transaction) {
    return transaction.status() == AccountTransaction.Status.APPROVED
        && Accounts.consensuses(account).stream()
            .anyMatch(each -> each.key().equals(id.consensusKey()) && !each.isStale(id.index()));
  }

  private String nameOf(StoredExecution.Id id) {
    String transaction = "transaction " + id.index();
    if (id.consensusKey().equals(account.settings().key())) {
      return transaction;
    }
    return account.policies().stream()
        .filter(policy -> policy.consensus().key().equals(id.consensusKey()))
        .findFirst()
        .map(policy -> transaction + " of policy " + policy.id())
        .orElse(transaction + " of a removed policy");
  }

  /** Without the steps that a second try at one payment is likely to change. */
  private static Set<Object> effectsOf(Payload payload) {
    if (payload instanceof Payload.Batch batch) {
      return batch.parts().stream()
          .flatMap(part -> effectsOf(part).stream())
          .collect(Collectors.toSet());
    }
    if (payload instanceof Payload.OnSolana solana) {
      return solana.instructions().stream()
          .filter(each -> !INCIDENTAL.contains(each.program()) && !Memo.isProgram(each.program()))
          .filter(each -> !DurableNonces.advancesOne(each))
          .map(each -> TokenTransfer.orSol(each).<Object>map(transfer -> transfer).orElse(each))
          .collect(Collectors.toSet());
    }
    return payload instanceof Payload.Near near
        ? near.actions().stream()
            .<Object>map(action -> List.of(near.signer(), near.receiver(), action))
            .collect(Collectors.toSet())
        : Set.of();
  }

  private static Instant inSeconds(long timeMs) {
    return Instant.ofEpochSecond(timeMs / 1000);
  }
}
