package dev.quorate.cli.internal.account;

import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.Payment;
import dev.quorate.core.account.internal.Payments;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A transaction that was put to the vote, with what became of it.
 *
 * @param parts by index: the transactions that a batch has turned into, once it is executed
 */
record Decision(AccountState state, long policyId, HistoryEntry head, List<HistoryEntry> parts) {
  /** A payment, with the transaction that makes it. */
  record Row(Payment payment, HistoryEntry entry, Outcome outcome) {}

  static boolean runsOnSolana(Payload payload) {
    return payload instanceof Payload.OnSolana || payload instanceof Payload.Batch;
  }

  U64 index() {
    return head.transaction().index();
  }

  Payload payload() {
    return head.transaction().payload();
  }

  Consensus consensus() {
    return state.account().consensus(policyId);
  }

  Labels labels() {
    return new Labels(state);
  }

  List<String> approvers() {
    return labels().signers(head.transaction().approvals());
  }

  Optional<String> proposer() {
    return head.facts().proposer().map(labels()::signer);
  }

  Outcome outcome() {
    List<Outcome> outcomes = outcomes().distinct().toList();
    return outcomes.size() == 1 ? outcomes.get(0) : Outcome.MIXED;
  }

  boolean isOnItsWay() {
    return outcomes().anyMatch(Outcome::isOnItsWay);
  }

  /** Why the last approval could not execute it. */
  Optional<String> notExecuted() {
    return head.facts().notExecuted().filter(unused -> outcome() == Outcome.APPROVED);
  }

  int exitCode() {
    boolean nothingPaid = outcomes().allMatch(each -> each.exitCode() == Outcome.NOT_DONE);
    return nothingPaid || notExecuted().isPresent() ? Outcome.NOT_DONE : outcome().exitCode();
  }

  List<AccountTransaction> expired() {
    return runs().stream()
        .filter(entry -> Outcome.of(entry, consensus()) == Outcome.EXPIRED)
        .map(HistoryEntry::transaction)
        .toList();
  }

  /** From the bytes that were voted on, in their order. */
  List<Row> rows() {
    return Payments.of(payload(), state).stream()
        .map(
            payment -> {
              HistoryEntry entry = parts.isEmpty() ? head : parts.get(payment.part() - 1);
              return new Row(payment, entry, Outcome.of(entry, consensus()));
            })
        .toList();
  }

  /** What goes to the chain: the parts, or else the transaction itself. */
  List<HistoryEntry> runs() {
    return parts.isEmpty() ? List.of(head) : parts;
  }

  private Stream<Outcome> outcomes() {
    return runs().stream().map(entry -> Outcome.of(entry, consensus()));
  }
}
