package dev.quorate.server.internal.account;

import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Accounts;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.TableScan;
import dev.quorate.server.internal.store.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a restore does to payments. The part of the store that was lost may have executed any open
 * transaction, or signed any unsettled one otherwise, so none of them can be called unpaid.
 */
final class LostExecutions {
  private static final String ACTION = "account.restore";
  private static final String REASON =
      "the store was restored from an older copy, and what happened after that copy is lost";

  private LostExecutions() {}

  /** While the accounts are as the copy has them, before their open transactions are made stale. */
  static void putInDoubt(Sql sql, long nowMs) {
    // Without a life, the only message that it could ever have is the one that is here.
    doubtUnsettled(sql, each -> each.stamp().life() != null);
    AccountTables tables = new AccountTables(sql);
    for (String account : tables.names()) {
      for (Consensus consensus : Accounts.consensuses(tables.get(account))) {
        for (AccountTransaction open : openPayments(sql, consensus)) {
          doubt(sql, new StoredExecution.Id(account, consensus.key(), open.index()), nowMs);
        }
      }
    }
  }

  /**
   * For a copy that was taken on trust. An unsigned execution may be forged, so none is signed. The
   * accounts are the witness's, and do not tell which payments were stale in the copy.
   */
  static void distrust(Sql sql, long nowMs) {
    doubtUnsettled(sql, each -> each.state() == State.UNSIGNED || each.stamp().life() != null);
    AccountTables tables = new AccountTables(sql);
    Map<String, String> accountByKey = new HashMap<>();
    for (String account : tables.names()) {
      Accounts.consensuses(tables.get(account))
          .forEach(consensus -> accountByKey.put(consensus.key().toHex(), account));
    }
    new TableScan(sql)
        .forEach(
            Tables.ACCOUNT_TRANSACTION,
            row -> {
              String account = accountByKey.get(row.text("consensus_key"));
              if (account != null) {
                Bytes32 key = Bytes32.fromHex(row.text("consensus_key"));
                U64 index = row.u64("transaction_index");
                if (isOpenPayment(new AccountTables.Of(sql, key).require(index))) {
                  doubt(sql, new StoredExecution.Id(account, key, index), nowMs);
                }
              }
            });
  }

  static void noteRestore(Sql sql, long nowMs) {
    AuditLog.appendEvent(sql, nowMs, Attempt.local(ACTION).with(AuditField.DETAIL, REASON));
  }

  /** When a restore last lost changes to accounts. */
  static Optional<Long> lastRestoreMs(Sql sql) {
    return sql.first(
        "SELECT time_ms FROM audit_log WHERE action = ? ORDER BY position DESC LIMIT 1",
        row -> row.number("time_ms"),
        ACTION);
  }

  private static void doubtUnsettled(Sql sql, Predicate<StoredExecution> doubtful) {
    ExecutionTable table = new ExecutionTable(sql);
    table.forEachIn(
        Set.of(State.UNSIGNED, State.SIGNED, State.SENT),
        each -> {
          if (doubtful.test(each)) {
            table.update(each.now(State.UNKNOWN, REASON));
          }
        });
  }

  private static void doubt(Sql sql, StoredExecution.Id id, long nowMs) {
    new ExecutionTable(sql)
        .put(StoredExecution.unsigned(id, Stamp.NONE, nowMs).now(State.UNKNOWN, REASON), null);
  }

  private static List<AccountTransaction> openPayments(Sql sql, Consensus consensus) {
    List<AccountTransaction> open = new ArrayList<>();
    AccountTables.Of transactions = new AccountTables.Of(sql, consensus.key());
    for (U64 index = consensus.staleIndex(); consensus.transactionIndex().isAbove(index); ) {
      index = index.saturatingPlus(1);
      transactions.transaction(index).filter(LostExecutions::isOpenPayment).ifPresent(open::add);
    }
    return open;
  }

  private static boolean isOpenPayment(AccountTransaction transaction) {
    return switch (transaction.status()) {
      case CREATED, DRAFT, ACTIVE, APPROVED ->
          transaction.payload() instanceof Payload.OnSolana
              || transaction.payload() instanceof Payload.Batch
              || transaction.payload() instanceof Payload.Near;
      case REJECTED, CANCELLED, EXECUTED -> false;
    };
  }
}
