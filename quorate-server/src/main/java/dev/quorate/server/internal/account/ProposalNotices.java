package dev.quorate.server.internal.account;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Payload;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.account.NoticeSubject.News;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Tells of a transaction by how it stood before and after, whatever the operation was. One that
 * passes through several statuses in a request is told of once, where it comes to rest.
 *
 * @param state the account before the operation, as the voters knew it
 * @param notExecuted why the approval that completed the quorum could not run it
 */
record ProposalNotices(AccountState state, Consensus consensus, Optional<String> notExecuted) {
  /** Call before the transaction is saved, since it is compared with the stored one. */
  void announce(Transaction transaction, AccountTransaction after) {
    transaction.announce(
        () -> {
          Optional<AccountTransaction> before =
              new AccountTables(transaction.sql()).of(consensus).transaction(after.index());
          return newsOf(before, after).map(news -> tell(news, after)).stream().toList();
        });
  }

  private Optional<News> newsOf(Optional<AccountTransaction> before, AccountTransaction after) {
    boolean stayed = before.filter(stored -> stored.status() == after.status()).isPresent();
    return Optional.ofNullable(
        switch (after.status()) {
          case CREATED, DRAFT -> null;
          case ACTIVE ->
              stayed
                  ? new News(
                      NoticeType.PROPOSAL_VOTED,
                      "got a vote, and is still waiting: " + tally(after))
                  : new News(
                      NoticeType.PROPOSAL_WAITING, "is waiting for approval: " + tally(after));
          case APPROVED -> stayed ? voteToCancel(after) : ready(after);
          case REJECTED -> new News(NoticeType.PROPOSAL_REJECTED, "was rejected");
          case CANCELLED -> new News(NoticeType.PROPOSAL_CANCELLED, "was cancelled");
          case EXECUTED ->
              after.payload() instanceof Payload.Settings
                  ? new News(NoticeType.ACCOUNT_SETTINGS_CHANGED, "changed the account's settings")
                  : new News(
                      NoticeType.PROPOSAL_EXECUTED,
                      stayed ? "had its expired parts executed again" : "was executed");
        });
  }

  private News voteToCancel(AccountTransaction approved) {
    return new News(
        NoticeType.PROPOSAL_VOTED,
        "got a vote to cancel it: %d so far, %d needed"
            .formatted(approved.cancellations().size(), consensus.threshold()));
  }

  private News ready(AccountTransaction approved) {
    return new News(
        NoticeType.PROPOSAL_READY,
        consensus.timeLockSeconds() == 0
            ? "is approved, and waits to be executed"
            : "is approved, and can be executed from " + executableAt(approved));
  }

  /** Never "2 of 3", which some read as the rule and others as the count. */
  private String tally(AccountTransaction active) {
    int rejections = active.rejections().size();
    return "%d approved so far, %d needed%s"
        .formatted(
            active.approvals().size(),
            consensus.threshold(),
            rejections == 0 ? "" : ", " + rejections + " against");
  }

  private Instant executableAt(AccountTransaction approved) {
    return Instant.ofEpochSecond(approved.approvedAt() + consensus.timeLockSeconds());
  }

  private Notice tell(News news, AccountTransaction subject) {
    ObjectNode votes =
        Json.object()
            .put("approvals", subject.approvals().size())
            .put("rejections", subject.rejections().size())
            .put("cancellations", subject.cancellations().size())
            .put("threshold", consensus.threshold())
            .put("voters", consensus.voterCount());
    if (subject.status() == Status.APPROVED) {
      votes.put("executable_at", executableAt(subject).toString());
    }
    List<String> words = new ArrayList<>();
    notExecuted.ifPresent(reason -> words.add("Not executed: " + reason));
    words.addAll(subject.payload().inWordsFor(state));
    return new NoticeSubject(state, consensus.key(), subject).tell(news, words, votes);
  }
}
