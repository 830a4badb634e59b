package dev.quorate.cli.internal.account;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.cli.internal.Output;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.io.internal.Json;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says where a decision stands, and what to do next.
 *
 * @param fileRows where each payment is in the payout file, if that is at hand
 */
record DecisionReport(Decision decision, List<Draft.Row> fileRows, NextCommands next) {
  private record Advice(String sentence, String command) {}

  void print(Output out) {
    ArrayNode payments = PaymentTable.of(decision, fileRows);
    Optional<Advice> advice = advice();
    ObjectNode json = summary(decision, payments);
    advice.ifPresent(each -> json.put("next_command", each.command()));

    StringJoiner text = new StringJoiner("\n");
    boolean isPayout = payments.size() > 1 || decision.payload() instanceof Payload.Batch;
    if (isPayout) {
      String place = fileRows.isEmpty() ? "number" : "row";
      text.add(
          Output.table(payments, place, "payee", "name", "amount", "asset", "index", "outcome"));
    }
    text.add("Transaction " + decision.index() + ": " + decision.outcome().inWords() + ".");
    if (isPayout) {
      text.add(tally(decision));
    }
    decision.notExecuted().ifPresent(why -> text.add("It could not be executed: " + why));
    decision.runs().forEach(run -> factsOf(run, decision.head()).forEach(text::add));
    advice.ifPresent(each -> text.add(each.sentence()).add("  " + each.command()));
    out.result(json, text.toString());
  }

  static ObjectNode summary(Decision decision, ArrayNode payments) {
    ObjectNode json =
        Json.object()
            .put("account", decision.state().account().name())
            .put("policy_id", decision.policyId())
            .put("index", decision.index().toString())
            .put("outcome", decision.outcome().name());
    decision.head().facts().createdAt().ifPresent(time -> json.put("proposed_at", time.toString()));
    decision.proposer().ifPresent(name -> json.put("proposer", name));
    json.set("approved_by", Json.strings(decision.approvers()));
    decision.notExecuted().ifPresent(why -> json.put("not_executed", why));
    PaymentTable.addChainFacts(json, decision.head());
    return json.set("payments", payments);
  }

  /** Such as "Of 200 payments: 190 LANDED, 10 EXPIRED." */
  static String tally(Decision decision) {
    List<Decision.Row> rows = decision.rows();
    Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);
    rows.forEach(row -> counts.merge(row.outcome(), 1, Integer::sum));
    return counts.entrySet().stream()
        .map(count -> count.getValue() + " " + count.getKey())
        .collect(Collectors.joining(", ", "Of " + rows.size() + " payments: ", "."));
  }

  /** The server's reason and the explorer's link, under the index of a part. */
  static List<String> factsOf(HistoryEntry run, HistoryEntry head) {
    String which = run.equals(head) ? "" : "Transaction " + run.transaction().index() + ": ";
    return run.outcome().stream()
        .flatMap(
            outcome ->
                Stream.of(
                    outcome.report().reason().map(why -> "From the server: " + why),
                    outcome.explorerUrl()))
        .flatMap(Optional::stream)
        .map(line -> which + line)
        .toList();
  }

  private Optional<Advice> advice() {
    if (decision.isOnItsWay()) {
      return advise("Do not pay it again. To see how it ends:", next.status());
    }
    if (!decision.expired().isEmpty()) {
      return advise("To run what has expired again:", next.signing("retry"));
    }
    return switch (decision.outcome()) {
      case DRAFT -> advise("To open the vote:", next.signing("activate"));
      case WAITING -> advise(whoMayApprove(), next.signing("approve"));
      case APPROVED -> advise(whenToExecute(), next.signing("execute"));
      default -> Optional.empty();
    };
  }

  private String whoMayApprove() {
    Set<Bytes32> approvals = decision.head().transaction().approvals();
    List<Bytes32> others =
        decision.consensus().members().stream()
            .filter(member -> member.signer().may(Permission.VOTE))
            .map(Member::key)
            .filter(key -> !approvals.contains(key))
            .toList();
    return "Approved by %s. It needs %d more, from %s. To approve:"
        .formatted(
            approvals.isEmpty() ? "nobody yet" : String.join(", ", decision.approvers()),
            decision.consensus().threshold() - approvals.size(),
            String.join(" or ", decision.labels().signers(others)));
  }

  private String whenToExecute() {
    long lock = decision.consensus().timeLockSeconds();
    Instant unlocks = Instant.ofEpochSecond(decision.head().transaction().approvedAt() + lock);
    return lock == 0
        ? "To execute it:"
        : "The time lock ends at " + unlocks + ". To execute it then:";
  }

  private static Optional<Advice> advise(String sentence, String command) {
    return Optional.of(new Advice(sentence, command));
  }
}
