package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Expiry;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.internal.Base58;
import dev.quorate.server.internal.audit.Transaction;
import java.util.ArrayList;
import java.util.List;

/** Every change to an execution, each within the caller's transaction. */
record Executions(Transaction transaction) {

  /** Fixes the message, in the same step as the rules mark its transaction EXECUTED. */
  StoredExecution begin(StoredExecution.Id id, VaultMessage message, Stamp stamp) {
    ExecutionTable table = new ExecutionTable(transaction.sql());
    table.find(id).ifPresent(Executions::requireExpired);
    StoredExecution execution = StoredExecution.unsigned(id, stamp, transaction.nowMs());
    Bytes32 hash =
        message.payload() instanceof Payload.Statement
            ? null
            : Bytes32.sha256(message.signedBytes());
    if (hash != null && table.hasMessage(hash)) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "the vault has signed this very message for another transaction, and the chain would take"
              + " only one; use a newer blockhash or nonce");
    }
    table.put(execution, hash);
    return execution;
  }

  /** Stores the news unless it has been overtaken. Returns the execution as it then stands. */
  StoredExecution advance(StoredExecution news) {
    return advance(List.of(news)).get(0);
  }

  /** People are told once all is stored, so that no batch is reported from half of its news. */
  List<StoredExecution> advance(List<StoredExecution> news) {
    List<StoredExecution> standing = new ArrayList<>();
    List<StoredExecution> inNewState = new ArrayList<>();
    for (StoredExecution each : news) {
      StoredExecution held = new ExecutionTable(transaction.sql()).get(each.id());
      StoredExecution now = held.canBecome(each) ? replace(held, each) : held;
      standing.add(now);
      if (now.state() != held.state()) {
        inNewState.add(now);
      }
    }
    transaction.announce(() -> new PaymentNotices(transaction.sql()).of(inNewState));
    return standing;
  }

  /** Refuses in words that keep anyone from paying again unawares. */
  static void requireNotInDoubt(StoredExecution execution) {
    if (execution.state() == State.UNKNOWN) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction %s may have been paid, so it cannot run or be cancelled: %s. Look at the vault's history on the chain before paying again"
              .formatted(execution.id().index(), execution.report().reason().orElse("")));
    }
  }

  private StoredExecution replace(StoredExecution held, StoredExecution news) {
    new ExecutionTable(transaction.sql()).update(news);
    if (news.state() == State.EXPIRED) {
      reopen(news);
    }
    boolean justSigned = held.signature() == null && news.signature() != null;
    if (justSigned || news.state() == State.EXPIRED) {
      new AccountTables(transaction.sql()).countChange();
    }
    transaction.event(
        news.event(justSigned ? "vault signature " + news.signature() : inWords(news)));
    return news;
  }

  private static void requireExpired(StoredExecution earlier) {
    if (earlier.state() != State.EXPIRED) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction "
              + earlier.id().index()
              + " is "
              + earlier.state()
              + ", and runs only once");
    }
  }

  /** Nothing was paid, so the transaction is approved again, and the rules decide anew. */
  private void reopen(StoredExecution expired) {
    StoredExecution.Id id = expired.id();
    AccountTables tables = new AccountTables(transaction.sql());
    AccountTables.Of transactions = new AccountTables.Of(transaction.sql(), id.consensusKey());
    HistoryEntry stored = transactions.entry(id.index());
    AccountRules.Outcome undone =
        Expiry.undo(
            tables.state(id.account()),
            id.consensusKey(),
            stored.transaction(),
            expired.executedAtMs() / 1000);
    tables.save(undone.state());
    transactions.save(requireNonNull(undone.transaction()), stored.facts());
  }

  private static String inWords(StoredExecution execution) {
    Ed25519Signature signature = execution.signature();
    return (signature == null ? "the unsigned execution" : Base58.encode(signature.toBytes()))
        + " is "
        + execution.state()
        + execution.report().reason().map(reason -> ": " + reason).orElse("");
  }
}
