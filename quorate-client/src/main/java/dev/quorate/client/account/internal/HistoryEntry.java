package dev.quorate.client.account.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.client.account.ExecutionReport;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.io.internal.Value;
import java.time.Instant;
import java.util.Optional;

/** A transaction with all that the server says of it. */
public record HistoryEntry(
    AccountTransaction transaction, TransactionFacts facts, Optional<Outcome> outcome) {

  /**
   * The transaction's latest execution.
   *
   * @param transactionId by which Solana knows it, once a node has it
   */
  public record Outcome(
      ExecutionReport report,
      Optional<Instant> executedAt,
      Optional<String> transactionId,
      Optional<String> explorerUrl) {

    private static Outcome read(Value json) {
      return new Outcome(
          ReportJson.read(json),
          json.optional("executed_at", ReportJson::readTime),
          json.optional("transaction_id", ReportJson::readWords),
          json.optional("explorer_url", ReportJson::readWords));
    }

    private ObjectNode toJson() {
      ObjectNode json = ReportJson.write(report);
      executedAt.ifPresent(time -> json.put("executed_at", time.getEpochSecond()));
      transactionId.ifPresent(id -> json.put("transaction_id", id));
      explorerUrl.ifPresent(url -> json.put("explorer_url", url));
      return json;
    }
  }

  public static HistoryEntry read(Value json) {
    return new HistoryEntry(
        AccountJson.readTransaction(json),
        TransactionFacts.read(json),
        json.optional("execution", Outcome::read));
  }

  public ObjectNode toJson() {
    ObjectNode json = facts.addTo(AccountJson.write(transaction));
    outcome.ifPresent(each -> json.set("execution", each.toJson()));
    return json;
  }
}
