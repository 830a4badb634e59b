package dev.quorate.server.internal.account;

import dev.quorate.client.account.internal.AccountJson;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.client.account.internal.StateJson;
import dev.quorate.client.account.internal.TransactionFacts;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.io.internal.Json;
import dev.quorate.io.internal.Value;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Accounts within one transaction. */
record AccountTables(Sql sql) {
  // Under the 16 MiB that a client reads, and over a hundred of any payload but a batch.
  private static final int MAX_LIST_SIZE = 14 << 20;
  private static final int ROWS_AT_ONCE = 20;

  Optional<AccountState> findState(String name) {
    return Tables.ACCOUNT.find(sql, name).map(row -> StateJson.read(record(row)));
  }

  AccountState state(String name) {
    return findState(name)
        .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "there is no account " + name));
  }

  Optional<Account> find(String name) {
    return findState(name).map(AccountState::account);
  }

  Account get(String name) {
    return state(name).account();
  }

  List<String> names() {
    return Tables.ACCOUNT.all(sql).stream().map(row -> row.text("name")).toList();
  }

  boolean isVault(Ed25519PublicKey key) {
    return !Tables.ACCOUNT.by(sql, "vault", key).isEmpty();
  }

  void save(AccountState state) {
    Account account = state.account();
    Tables.ACCOUNT.put(sql, account.name(), account.vault(), Json.compact(StateJson.write(state)));
  }

  /** Every change is counted, so that a restore can tell how many it lost. */
  void countChange() {
    countChanges(1);
  }

  /** A restore skips one index for each, so a batch counts as many as the indexes that it takes. */
  void countChanges(long count) {
    setChanges(changes() + count);
  }

  long changes() {
    return Tables.ACCOUNT_COUNTER.find(sql).map(row -> row.number("changes")).orElse(0L);
  }

  void setChanges(long changes) {
    Tables.ACCOUNT_COUNTER.put(sql, changes);
  }

  Of of(Consensus consensus) {
    return new Of(sql, consensus.key());
  }

  /** The transactions and buffers of one consensus. */
  record Of(Sql sql, Bytes32 key) implements AccountRules.Records {
    @Override
    public Optional<AccountTransaction> transaction(U64 index) {
      return findEntry(index).map(HistoryEntry::transaction);
    }

    AccountTransaction require(U64 index) {
      return entry(index).transaction();
    }

    /** Without its outcome, which {@link History} adds. */
    HistoryEntry entry(U64 index) {
      return findEntry(index)
          .orElseThrow(() -> new Refusal(ErrorCode.NOT_FOUND, "there is no transaction " + index));
    }

    Optional<HistoryEntry> findEntry(U64 index) {
      return Tables.ACCOUNT_TRANSACTION
          .find(sql, key, index)
          .map(row -> HistoryEntry.read(record(row)));
    }

    /** For showing only: the database could leave some out. Large batches end the list early. */
    List<HistoryEntry> latest(U64 upTo, int limit) {
      List<HistoryEntry> entries = new ArrayList<>();
      long size = 0;
      for (int skipped = 0; skipped < limit; skipped += ROWS_AT_ONCE) {
        for (Row row : newest(upTo, skipped, Math.min(ROWS_AT_ONCE, limit - skipped))) {
          size += row.text("record").length();
          if (size > MAX_LIST_SIZE) {
            return entries;
          }
          entries.add(HistoryEntry.read(record(row)));
        }
      }
      return entries;
    }

    void save(AccountTransaction tx, TransactionFacts facts) {
      Tables.ACCOUNT_TRANSACTION.put(
          sql, key, tx.index(), Json.compact(facts.addTo(AccountJson.write(tx))));
    }

    @Override
    public Optional<AccountRules.Buffered> buffer(Bytes32 creator, int index) {
      return Tables.ACCOUNT_BUFFER
          .find(sql, key, creator, index)
          .map(
              row ->
                  new AccountRules.Buffered(
                      Bytes32.fromHex(row.text("final_hash")),
                      (int) row.number("final_size"),
                      Blob.fromHex(row.text("content"))));
    }

    @Override
    public void putBuffer(Bytes32 creator, int index, AccountRules.@Nullable Buffered content) {
      if (content == null) {
        Tables.ACCOUNT_BUFFER.delete(sql, key, creator, index);
      } else {
        Tables.ACCOUNT_BUFFER.put(
            sql, key, creator, index, content.finalHash(), content.finalSize(), content.content());
      }
    }

    private List<Row> newest(U64 upTo, int skipped, int limit) {
      String clauses =
          "WHERE consensus_key = ? AND transaction_index <= ? ORDER BY transaction_index DESC"
              + " LIMIT ? OFFSET ?";
      return Tables.ACCOUNT_TRANSACTION.search(sql, clauses, key, upTo, limit, skipped).stream()
          .filter(row -> row.text("consensus_key").equals(key.toHex()))
          .toList();
    }
  }

  private static Value record(Row row) {
    return Value.of(Json.parse(row.text("record")));
  }
}
