package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Payments;
import dev.quorate.io.internal.Json;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A decision as an entry of the history. */
final class HistoryWords {
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private HistoryWords() {}

  /** A payout is summed up, since account status has its rows. */
  static String of(Decision decision) {
    List<String> lines = new ArrayList<>();
    decision.proposer().ifPresent(name -> lines.add("Proposed by " + name + "."));
    if (!decision.approvers().isEmpty()) {
      lines.add("Approved by " + String.join(", ", decision.approvers()) + ".");
    }
    if (decision.payload() instanceof Payload.Batch batch
        && Payments.onlyPays(batch, decision.state())) {
      lines.add(
          "A batch of %d transactions, which account status shows in full. %s"
              .formatted(batch.parts().size(), DecisionReport.tally(decision)));
    } else {
      lines.addAll(words(decision));
    }
    decision.runs().forEach(run -> lines.addAll(DecisionReport.factsOf(run, decision.head())));
    return "%s  Transaction %s%s: %s\n%s"
        .formatted(
            decision.head().facts().createdAt().map(MINUTE::format).orElse("Undated"),
            decision.index(),
            decision.policyId() == 0 ? "" : " of policy " + decision.policyId(),
            decision.outcome(),
            OperationWords.indented(lines));
  }

  static String contentOf(Decision decision) {
    return String.join("\n", words(decision));
  }

  static ObjectNode toJson(Decision decision) {
    return DecisionReport.summary(decision, PaymentTable.of(decision, List.of()))
        .set("words", Json.strings(words(decision)));
  }

  private static List<String> words(Decision decision) {
    return AccountReport.wordsOf(
        decision.head().transaction(), decision.state(), decision.consensus());
  }
}
