package dev.quorate.cli.internal.account;

import dev.quorate.client.account.Prover;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Consensus;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.Permission;
import dev.quorate.core.account.Signer;
import dev.quorate.core.crypto.Bytes32;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The signers whose keys are at hand, each once, and the fewest requests that do their part. */
record Seats(Consensus consensus, List<Seat> all) {
  /** The prover may be the signer's session key. */
  record Seat(Signer signer, Prover prover) {}

  /** One request, with those who sign it. */
  record Step(Operation operation, List<Seat> signers) {
    Step(Operation operation, Seat signer) {
      this(operation, List.of(signer));
    }

    boolean mayExecute() {
      return !(operation instanceof Operation.Propose || operation instanceof Operation.Vote);
    }
  }

  List<Step> toPropose(Payload payload) {
    U64 index = consensus.nextIndex();
    List<Seat> voters = having(Permission.VOTE);
    Seat proposer = first(Permission.INITIATE, "propose");
    if (consensus.timeLockSeconds() == 0
        && voters.size() >= consensus.threshold()
        && !having(Permission.EXECUTE).isEmpty()) {
      return List.of(new Step(new Operation.Sync(index, payload), all));
    }
    boolean approves = voters.contains(proposer);
    List<Step> steps = new ArrayList<>();
    steps.add(new Step(new Operation.Propose(index, payload, approves), proposer));
    steps.addAll(votes(index, payload, approves ? Set.of(proposer.signer().key()) : Set.of()));
    return steps;
  }

  /** Empty if every voter at hand has approved already. */
  List<Step> toApprove(AccountTransaction open) {
    first(Permission.VOTE, "approve");
    return votes(open.index(), open.payload(), open.approvals());
  }

  List<Step> toExecute(List<AccountTransaction> approved) {
    Seat executor = first(Permission.EXECUTE, "execute");
    return approved.stream()
        .map(each -> new Step(new Operation.Execute(each.index(), each.payload()), executor))
        .toList();
  }

  /** No more than are needed. They execute only if they complete the quorum. */
  private List<Step> votes(U64 index, Payload payload, Set<Bytes32> approvals) {
    int needed = Math.max(0, consensus.threshold() - approvals.size());
    List<Step> steps =
        having(Permission.VOTE).stream()
            .filter(seat -> !approvals.contains(seat.signer().key()))
            .limit(needed)
            .map(seat -> new Step(approval(seat, index, payload), seat))
            .collect(Collectors.toCollection(ArrayList::new));
    boolean leftApproved =
        needed > 0 && steps.size() == needed && !steps.get(needed - 1).mayExecute();
    if (leftApproved && consensus.timeLockSeconds() == 0) {
      having(Permission.EXECUTE).stream()
          .findFirst()
          .ifPresent(seat -> steps.add(new Step(new Operation.Execute(index, payload), seat)));
    }
    return steps;
  }

  private Operation approval(Seat seat, U64 index, Payload payload) {
    return consensus.timeLockSeconds() == 0 && seat.signer().may(Permission.EXECUTE)
        ? new Operation.ApproveAndExecute(index, payload)
        : new Operation.Vote(index, payload, Operation.Choice.APPROVE);
  }

  private List<Seat> having(Permission permission) {
    return all.stream().filter(seat -> seat.signer().may(permission)).toList();
  }

  private Seat first(Permission permission, String deed) {
    return having(permission).stream()
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.MISSING_PERMISSION,
                    "none of these keys may "
                        + deed
                        + "; that needs the permission "
                        + permission));
  }
}
