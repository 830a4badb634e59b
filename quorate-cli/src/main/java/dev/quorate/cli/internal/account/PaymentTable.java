package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.SpreadsheetCsv;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.client.account.internal.TransactionFacts;
import dev.quorate.core.U64;
import dev.quorate.core.account.internal.Payment;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.io.internal.Json;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A decision's payments, one to a row: the one form behind the table, the JSON and the CSV. */
final class PaymentTable {
  private static final List<String> CSV_COLUMNS =
      List.of(
          "proposed_at",
          "executed_at",
          "policy_id",
          "index",
          "part_of",
          "outcome",
          "payee",
          "name",
          "destination",
          "amount",
          "asset",
          "mint",
          "transfer_fee",
          "memo",
          "proposer",
          "approved_by",
          "transaction_id",
          "explorer_url");

  private PaymentTable() {}

  /** Each has its number, from 1, and its row in the payout file if that is at hand. */
  static ArrayNode of(Decision decision, List<Draft.Row> fileRows) {
    ArrayNode table = Json.object().arrayNode();
    for (Decision.Row row : decision.rows()) {
      int at = table.size();
      ObjectNode json = table.addObject().put("number", at + 1);
      if (at < fileRows.size()) {
        json.put("row", fileRows.get(at).line());
      }
      json.setAll(write(row, decision.labels()));
    }
    return table;
  }

  static String csv(List<Decision> decisions) {
    StringBuilder csv = new StringBuilder(SpreadsheetCsv.header(CSV_COLUMNS.stream()));
    for (Decision decision : decisions) {
      for (Decision.Row row : decision.rows()) {
        TransactionFacts facts = row.entry().facts();
        ObjectNode cells =
            write(row, decision.labels())
                .put("proposed_at", facts.createdAt().map(Instant::toString).orElse(""))
                .put("policy_id", decision.policyId())
                .put("part_of", facts.partOf().map(U64::toString).orElse(""))
                .put("proposer", decision.proposer().orElse(""))
                .put("approved_by", String.join(", ", decision.approvers()));
        csv.append(
            SpreadsheetCsv.line(CSV_COLUMNS.stream().map(name -> cells.path(name).asText())));
      }
    }
    return csv.toString();
  }

  static void addChainFacts(ObjectNode json, HistoryEntry entry) {
    entry
        .outcome()
        .ifPresent(
            outcome -> {
              outcome.executedAt().ifPresent(time -> json.put("executed_at", time.toString()));
              outcome.report().reason().ifPresent(reason -> json.put("reason", reason));
              outcome.transactionId().ifPresent(id -> json.put("transaction_id", id));
              outcome.explorerUrl().ifPresent(url -> json.put("explorer_url", url));
            });
  }

  private static ObjectNode write(Decision.Row row, Labels labels) {
    Payment payment = row.payment();
    ObjectNode json =
        Json.object()
            .put("index", row.entry().transaction().index().toString())
            .put("outcome", row.outcome().name())
            .put("destination", payment.destination().toString())
            .put("amount", Labels.amount(payment.amount(), payment.decimals()))
            .put("asset", labels.assets().nameOf(payment.mint()));
    Optional<SolanaAddress> wallet = Optional.ofNullable(payment.wallet());
    wallet.ifPresent(payee -> json.put("payee", payee.toString()));
    wallet.flatMap(labels::payee).ifPresent(name -> json.put("name", name));
    Optional.ofNullable(payment.mint()).ifPresent(mint -> json.put("mint", mint.toString()));
    Optional.ofNullable(payment.transferFee())
        .ifPresent(fee -> json.put("transfer_fee", Labels.amount(fee, payment.decimals())));
    Optional.ofNullable(payment.memo()).ifPresent(memo -> json.put("memo", memo));
    addChainFacts(json, row.entry());
    return json;
  }
}
