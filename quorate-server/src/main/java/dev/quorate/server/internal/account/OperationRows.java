package dev.quorate.server.internal.account;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.internal.RequestJson;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Actor;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Transaction;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The audit rows of an accepted operation: one for each signer, in words, and then its proofs. All
 * are made from what was signed, and nothing is shortened.
 */
final class OperationRows {
  /** Well within what one audit row holds. */
  static final int MAX_PART = 32_768;

  // Past this, a payload's words are in the first signer's rows alone.
  private static final int MAX_REPEATED = 4096;

  private OperationRows() {}

  static void add(
      Transaction transaction,
      AccountState before,
      AccountRequest request,
      List<Actor> actors,
      AccountRules.Outcome outcome) {
    AccountTransaction touched = outcome.transaction();
    Map<AuditField, Object> row = new EnumMap<>(AuditField.class);
    String what =
        RequestJson.typeOf(request.operation())
            + (request.operation() instanceof Operation.Vote vote ? " " + vote.choice() : "")
            + ", policy "
            + request.policyId();
    String words = "";
    if (touched != null) {
      row.put(AuditField.SEQUENCE, touched.index());
      row.put(AuditField.BUNDLE_HASH, touched.payload().hash());
      what += ", now " + touched.status();
      what +=
          outcome.parts().isEmpty()
              ? ""
              : ", as transactions "
                  + outcome.parts().stream().map(AccountTransaction::index).toList();
      words = ": " + String.join("; ", touched.payload().inWords());
    }
    for (Actor actor : actors) {
      row.put(AuditField.SIGNER_KEY, actor.member().key());
      addInParts(transaction, row, (actor.bySessionKey() ? "by session key, " : "") + what + words);
      words = words.length() > MAX_REPEATED ? ", as in the rows before" : words;
    }
    row.remove(AuditField.SIGNER_KEY);
    row.put(AuditField.ACTION, Evidence.ACTION);
    addInParts(
        transaction,
        row,
        Evidence.of(before, request, transaction.nowMs())
            .executed(!outcome.ran().isEmpty())
            .toJson());
  }

  static void addNotExecuted(Transaction transaction, AccountTransaction approved, String reason) {
    addInParts(
        transaction,
        Map.of(AuditField.SEQUENCE, approved.index()),
        "approved, but not executed: " + reason);
  }

  /** A long text goes into consecutive rows, each of which starts with "[PART/PARTS] ". */
  static void addInParts(Transaction transaction, Map<AuditField, Object> fields, String text) {
    int[] characters = text.codePoints().toArray();
    int parts = (characters.length + MAX_PART - 1) / MAX_PART;
    for (int part = 0; part < parts; part++) {
      int from = part * MAX_PART;
      Map<AuditField, Object> row = new EnumMap<>(AuditField.class);
      row.putAll(fields);
      row.put(
          AuditField.DETAIL,
          (parts == 1 ? "" : "[%d/%d] ".formatted(part + 1, parts))
              + new String(characters, from, Math.min(MAX_PART, characters.length - from)));
      transaction.event(row);
    }
  }
}
