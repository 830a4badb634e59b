package dev.quorate.cli.internal.account;

import dev.quorate.client.account.ExecutionReport;
import dev.quorate.client.account.internal.HistoryEntry;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import java.util.Optional;

/** Where a transaction stands, in one word: its vote until it is executed, and then the chain. */
enum Outcome {
  DRAFT,
  WAITING,
  APPROVED,
  STALE,
  REJECTED,
  CANCELLED,
  /** For what goes to no chain through the server, such as a change of settings. */
  EXECUTED,
  UNSIGNED,
  SIGNED,
  SENT,
  LANDED,
  FAILED,
  EXPIRED,
  UNKNOWN,
  /** A batch whose parts differ. */
  MIXED;

  static final int DONE = 0;
  static final int NOT_DONE = 1;

  /**
   * The exit code for what may be paid, or is in part: running the command again could pay twice.
   */
  static final int UNSETTLED = 3;

  static Outcome of(HistoryEntry entry, Consensus consensus) {
    AccountTransaction transaction = entry.transaction();
    Optional<Outcome> onChain =
        entry
            .outcome()
            .map(each -> valueOf(each.report().state().name()))
            .filter(each -> each != SIGNED || Decision.runsOnSolana(transaction.payload()));
    Outcome vote =
        switch (transaction.status()) {
          case CREATED, DRAFT -> DRAFT;
          case ACTIVE -> WAITING;
          case APPROVED -> APPROVED;
          case REJECTED -> REJECTED;
          case CANCELLED -> CANCELLED;
          case EXECUTED -> EXECUTED;
        };
    // After a restore, even a transaction that looks open may have been paid.
    if (vote == EXECUTED || onChain.equals(Optional.of(UNKNOWN))) {
      return onChain.orElse(vote);
    }
    if (vote == REJECTED || vote == CANCELLED) {
      return vote;
    }
    return consensus.isStale(transaction.index()) ? STALE : onChain.orElse(vote);
  }

  boolean isOnItsWay() {
    return this == UNSIGNED || this == SIGNED || this == SENT;
  }

  int exitCode() {
    return switch (this) {
      case DRAFT, WAITING, APPROVED, EXECUTED, LANDED -> DONE;
      case STALE, REJECTED, CANCELLED, FAILED, EXPIRED -> NOT_DONE;
      case UNSIGNED, SIGNED, SENT, UNKNOWN, MIXED -> UNSETTLED;
    };
  }

  /** To follow "Transaction 4: ". */
  String inWords() {
    return switch (this) {
      case DRAFT -> "DRAFT, and its vote is not open";
      case WAITING -> "WAITING for approval";
      case APPROVED -> "APPROVED, and not executed yet";
      case STALE -> "STALE: the account changed before it ran, so it never will";
      case REJECTED, CANCELLED, EXECUTED -> name();
      case MIXED -> "MIXED: its parts have different outcomes";
      case SIGNED -> "SIGNED by the vault, and it may still be paid";
      default ->
          ExecutionWords.of(
              new ExecutionReport(ExecutionReport.State.valueOf(name()), Optional.empty()));
    };
  }
}
