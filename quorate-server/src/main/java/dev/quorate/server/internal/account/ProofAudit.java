package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Member;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.account.internal.Batches;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditRow;
import dev.quorate.server.internal.witness.AuditProof;
import dev.quorate.server.internal.witness.Recovery;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks the proofs in the audit log again: that each holds, that each execution had its quorum,
 * and that signers changed only after a change of settings had run. It takes on trust whom an
 * account began with, and the votes on a transaction that is older than its first proofs.
 */
public final class ProofAudit implements AuditProof.Proofs {
  private static final Pattern PART = Pattern.compile("\\[(\\d+)/(\\d+)] ");

  private final Map<Bytes32, Seats> seatsByConsensus = new HashMap<>();
  private final Map<String, Long> changesByAccount = new HashMap<>();
  private final Map<Bytes32, U64> lastIndexWithoutProofs = new HashMap<>();
  // Kept after an execution too, since a payment that expires may run again.
  private final Map<Proposal, Set<Bytes32>> approvals = new HashMap<>();
  private final StringBuilder parts = new StringBuilder();
  private long proofs;

  /** Who decides, as seen after that many changes of the account's settings. */
  private record Seats(List<Signer> signers, int threshold, long changes) {}

  private record Proposal(Bytes32 consensusKey, U64 index, Bytes32 payloadHash) {}

  @Override
  public void accept(AuditRow row) {
    String action = row.fields().get(AuditField.ACTION);
    if (Recovery.ACTION.equals(action)) {
      // Any change of signers may be among the rows that the restore lost.
      seatsByConsensus.clear();
    } else if (Evidence.ACTION.equals(action)) {
      try {
        take(row);
      } catch (Refusal fault) {
        throw new Refusal(
                ErrorCode.AUDIT_BROKEN,
                "the proofs in audit row " + row.position() + " do not hold: " + fault.getMessage())
            .with("position", row.position());
      }
    }
  }

  @Override
  public long count() {
    return proofs;
  }

  private void take(AuditRow row) {
    String detail = row.fields().getOrDefault(AuditField.DETAIL, "");
    Matcher part = PART.matcher(detail);
    boolean inParts = part.lookingAt();
    parts.append(detail.substring(inParts ? part.end() : 0));
    if (!inParts || part.group(1).equals(part.group(2))) {
      long timeMs = Long.parseLong(requireNonNull(row.fields().get(AuditField.TIME_MS)));
      check(Evidence.read(parts.toString(), timeMs));
      parts.setLength(0);
    }
  }

  private void check(Evidence evidence) {
    List<Bytes32> signers = evidence.verify().stream().map(actor -> actor.member().key()).toList();
    proofs += signers.size();
    requireSameSeats(evidence);
    Consensus consensus = evidence.consensus();
    U64 trustedUpTo =
        lastIndexWithoutProofs.computeIfAbsent(
            consensus.key(), unused -> consensus.transactionIndex());
    Operation operation = evidence.request().operation();
    if (operation instanceof Operation.Vote vote && vote.choice() == Operation.Choice.REJECT) {
      signers.forEach(approversOf(consensus, vote.index(), vote.payload())::remove);
    }
    Intent intent = Intent.of(operation).orElse(null);
    if (intent == null) {
      return;
    }
    Set<Bytes32> approvers = approversOf(consensus, intent.index(), intent.payload());
    if (intent.approves()) {
      approvers.addAll(signers);
    }
    if (intent.executes() && evidence.executed()) {
      if (intent.creates() || intent.index().isAbove(trustedUpTo)) {
        requireQuorum(consensus, intent.creates() ? signers : approvers);
      }
      ran(evidence, intent, approvers);
    }
  }

  private Set<Bytes32> approversOf(Consensus consensus, U64 index, Payload payload) {
    return approvals.computeIfAbsent(
        new Proposal(consensus.key(), index, payload.hash()), unused -> new HashSet<>());
  }

  private void ran(Evidence evidence, Intent intent, Set<Bytes32> approvers) {
    List<U64> parts = Batches.partIndexes(intent.index(), intent.payload());
    for (int i = 0; i < parts.size(); i++) {
      approversOf(evidence.consensus(), parts.get(i), Batches.partsOrWhole(intent.payload()).get(i))
          .addAll(approvers);
    }
    if (intent.payload() instanceof Payload.Settings) {
      changesByAccount.merge(evidence.request().account(), 1L, Long::sum);
    }
  }

  private void requireSameSeats(Evidence evidence) {
    Consensus consensus = evidence.consensus();
    Seats now =
        new Seats(
            consensus.members().stream().map(Member::signer).toList(),
            consensus.threshold(),
            changesByAccount.getOrDefault(evidence.request().account(), 0L));
    Seats before = seatsByConsensus.put(consensus.key(), now);
    if (before != null && before.changes() == now.changes() && !before.equals(now)) {
      throw Refusal.invalid(
          "the signers or the threshold changed, and no quorum had approved that");
    }
  }

  private static void requireQuorum(Consensus consensus, Collection<Bytes32> approvers) {
    long voters =
        consensus.members().stream()
            .filter(each -> each.signer().may(Permission.VOTE) && approvers.contains(each.key()))
            .count();
    if (voters < consensus.threshold()) {
      throw Refusal.invalid(
          "it ran with %d of the %d approvals needed".formatted(voters, consensus.threshold()));
    }
  }
}
