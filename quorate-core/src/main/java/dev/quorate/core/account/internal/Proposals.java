package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.AccountTransaction.Status;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Permission;
import dev.quorate.core.crypto.Bytes32;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/** Draft &gt; Active &gt; Approved &gt; Executed; Active &gt; Rejected; Approved &gt; Cancelled. */
record Proposals(Consensus consensus, long now) {
  AccountTransaction move(AccountTransaction tx, Status from, Status to) {
    requireStatus(tx, from);
    requireFresh(tx);
    return new AccountTransaction(
        tx.index(),
        tx.payload(),
        to,
        tx.approvals(),
        tx.rejections(),
        tx.cancellations(),
        tx.approvedAt());
  }

  AccountTransaction execute(AccountTransaction tx) {
    AccountTransaction executed = move(tx, Status.APPROVED, Status.EXECUTED);
    long unlocksAt = tx.approvedAt() + consensus.timeLockSeconds();
    if (now < unlocksAt) {
      throw new Refusal(
              ErrorCode.TIME_LOCKED,
              "transaction " + tx.index() + " can run from " + Instant.ofEpochSecond(unlocksAt))
          .with(Refusal.RETRY_AFTER_MS, (unlocksAt - now) * 1000);
    }
    return executed;
  }

  AccountTransaction vote(AccountTransaction tx, Bytes32 voter, Operation.Choice choice) {
    requireStatus(tx, choice == Operation.Choice.CANCEL ? Status.APPROVED : Status.ACTIVE);
    Set<Bytes32> approvals = new HashSet<>(tx.approvals());
    Set<Bytes32> rejections = new HashSet<>(tx.rejections());
    Set<Bytes32> cancellations = new HashSet<>(tx.cancellations());
    boolean changed =
        switch (choice) {
          case APPROVE -> {
            requireFresh(tx);
            rejections.remove(voter);
            yield approvals.add(voter);
          }
          case REJECT -> {
            approvals.remove(voter);
            yield rejections.add(voter);
          }
          case CANCEL -> cancellations.add(voter);
        };
    if (!changed) {
      throw new Refusal(ErrorCode.ALREADY_EXISTS, "signer " + voter + " has already voted that way")
          .with(Refusal.CULPRIT, voter);
    }
    Status status =
        switch (choice) {
          case APPROVE ->
              count(approvals) >= consensus.threshold() ? Status.APPROVED : Status.ACTIVE;
          case REJECT ->
              count(rejections) > consensus.voterCount() - consensus.threshold()
                  ? Status.REJECTED
                  : Status.ACTIVE;
          case CANCEL ->
              count(cancellations) >= consensus.threshold() ? Status.CANCELLED : Status.APPROVED;
        };
    boolean justApproved = status == Status.APPROVED && tx.status() == Status.ACTIVE;
    return new AccountTransaction(
        tx.index(),
        tx.payload(),
        status,
        approvals,
        rejections,
        cancellations,
        justApproved ? now : tx.approvedAt());
  }

  /** Only those who are voters now. */
  long count(Set<Bytes32> keys) {
    return consensus.members().stream()
        .filter(member -> member.signer().may(Permission.VOTE) && keys.contains(member.key()))
        .count();
  }

  private void requireFresh(AccountTransaction tx) {
    if (consensus.isStale(tx.index())) {
      throw new Refusal(
          ErrorCode.STALE_PROPOSAL,
          "the signers, threshold or time lock have changed since transaction "
              + tx.index()
              + "; propose it again");
    }
  }

  private static void requireStatus(AccountTransaction tx, Status needed) {
    if (tx.status() != needed) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction " + tx.index() + " is " + tx.status() + ", and this needs it " + needed);
    }
  }
}
