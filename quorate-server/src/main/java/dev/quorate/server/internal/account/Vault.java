package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.Execution;
import dev.quorate.client.account.ExecutionReport.State;
import dev.quorate.client.account.internal.ReportJson;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Signs what an account has executed. The message is fixed in the same transaction as the
 * execution, and the first signature to be stored is the only one that is released.
 */
record Vault(Store store, Recorder recorder, Keyring keyring, Optional<Tracker> tracker) {

  /** What has just run, but for a change of settings. */
  static List<AccountTransaction> toSign(AccountRules.Outcome outcome) {
    return outcome.ran().stream()
        .filter(each -> !(each.payload() instanceof Payload.Settings))
        .toList();
  }

  /** Within the execution's own transaction. Refuses what the vault's key could never sign. */
  StoredExecution clear(
      Transaction transaction, StoredExecution.Id id, VaultMessage message, Stamp stamp) {
    keyring.requireCanSign(keyOf(transaction.sql(), message), message);
    return new Executions(transaction).begin(id, message, stamp);
  }

  /** Signs an execution that the witness covers, and sends it if the node gave its stamp. */
  StoredExecution complete(Attempt attempt, StoredExecution unsigned) {
    VaultMessage message = store.read(sql -> new ExecutionTable(sql).messageOf(unsigned));
    StoredKey key = store.read(sql -> keyOf(sql, message));
    keyring.requireCanSign(key, message);
    // A fleet key signs differently each time, and the chain knows a transaction by its signature.
    StoredExecution candidate = unsigned.signedWith(keyring.sign(key, message).signature());
    StoredExecution stored =
        recorder.run(
            attempt.with(AuditField.SIGNER_KEY, message.vault()),
            transaction -> new Executions(transaction).advance(candidate));
    boolean toSend = stored.state() == State.SIGNED && stored.stamp().life() != null;
    return tracker
        .filter(unused -> toSend)
        .map(node -> node.sendOrSayWhy(attempt, stored))
        .orElse(stored);
  }

  /** Neither signs nor sends. With a node, it asks after a transaction whose fate is open. */
  Released show(Attempt attempt, StoredExecution.Id id) {
    // Through the recorder, so that the witness covers a signature before it is shown.
    StoredExecution stored =
        recorder.run(attempt, transaction -> new ExecutionTable(transaction.sql()).get(id));
    Released shown = release(stored);
    boolean open = Set.of(State.SIGNED, State.SENT, State.UNKNOWN).contains(stored.state());
    return tracker.isPresent() && open && shown.message().payload() instanceof Payload.OnSolana
        ? release(tracker.get().refresh(attempt, stored))
        : shown;
  }

  /** An execution with its signature, as a caller gets it. */
  record Released(StoredExecution stored, VaultMessage message, Ed25519Signature signature) {
    ObjectNode toJson() {
      return RequestJson.write(
              new Execution(signature, message.bytesWith(signature), stored.status()))
          .setAll(ReportJson.write(stored.report()));
    }
  }

  Released release(StoredExecution stored) {
    Ed25519Signature signature = stored.signature();
    if (signature == null) {
      throw withoutSignature(stored);
    }
    return new Released(
        stored, store.read(sql -> new ExecutionTable(sql).messageOf(stored)), signature);
  }

  private static Refusal withoutSignature(StoredExecution execution) {
    Executions.requireNotInDoubt(execution);
    String transaction = "transaction " + execution.id().index();
    return execution.state() == State.UNSIGNED
        ? new Refusal(
            ErrorCode.KEY_STORE_UNAVAILABLE,
            transaction + " is executed but not signed yet. The server keeps trying; ask again")
        : new Refusal(
            ErrorCode.INVALID_STATE,
            transaction + " expired before it was signed; execute it again, or cancel it");
  }

  private static StoredKey keyOf(Sql sql, VaultMessage message) {
    return KeyTable.requireUsable(sql, message.vault());
  }
}
