package dev.quorate.cli.internal.account;

import dev.quorate.cli.internal.Output;
import dev.quorate.client.account.AccountRequest;
import dev.quorate.client.account.Draft;
import dev.quorate.client.account.DraftRequest;
import dev.quorate.client.internal.Transports;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.crypto.Bytes32;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What the plain commands share: show the payload, ask once, do all that the keys at hand can, and
 * wait for the outcome. Each method returns the exit code.
 */
final class Deciding {
  @Mixin private Keyholder keyholder;

  @Option(
      names = "--wait",
      paramLabel = "DURATION",
      defaultValue = "3m",
      description = "How long to wait for the chain's outcome (default: ${DEFAULT-VALUE}).")
  private Duration patience;

  Keyholder keyholder() {
    return keyholder;
  }

  /** Makes a change of settings from the account as it stands, and proposes it. */
  int change(String account, Function<AccountState, List<SettingsAction>> actions) {
    AccountState state = keyholder.client().state(account);
    Seats seats = keyholder.seats(state, 0);
    List<Seats.Step> steps = seats.toPropose(new Payload.Settings(actions.apply(state)));
    return carryOut(state, 0, steps, seats.consensus().nextIndex(), List.of());
  }

  int propose(Target target, DraftRequest request) {
    AccountState state = keyholder.client().state(target.name());
    Seats seats = keyholder.seats(state, target.policyId());
    Draft draft = Drafts.of(keyholder, target, request);
    return carryOut(
        state,
        target.policyId(),
        seats.toPropose(draft.payload()),
        seats.consensus().nextIndex(),
        draft.rows());
  }

  int approve(Target target, U64 index) {
    AccountState state = keyholder.client().state(target.name());
    Seats seats = keyholder.seats(state, target.policyId());
    Decision decision = log(state, target.policyId()).decision(index);
    if (decision.outcome() != Outcome.WAITING) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "transaction %s takes no approval, since it is %s; account status says more"
              .formatted(index, decision.outcome()));
    }
    List<Seats.Step> steps = seats.toApprove(decision.head().transaction());
    if (steps.isEmpty()) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "transaction %s is approved by %s already, and waits for another signer"
              .formatted(index, String.join(", ", decision.approvers())));
    }
    return carryOut(state, target.policyId(), steps, index, List.of());
  }

  /**
   * Signs for each expired transaction by itself, so that the words show just what will be paid.
   */
  int retry(Target target, U64 index) {
    AccountState state = keyholder.client().state(target.name());
    Seats seats = keyholder.seats(state, target.policyId());
    List<AccountTransaction> expired = log(state, target.policyId()).decision(index).expired();
    if (expired.isEmpty()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "nothing of transaction " + index + " has expired; account status says where it stands");
    }
    List<Seats.Step> steps = seats.toExecute(expired);
    steps.forEach(step -> keyholder.show(state, request(state, target.policyId(), step)));
    keyholder.confirm();
    return send(state, target.policyId(), steps, index, List.of());
  }

  /** Every step is for the one payload, so the words of the first stand for all. */
  private int carryOut(
      AccountState state, long policyId, List<Seats.Step> steps, U64 index, List<Draft.Row> rows) {
    keyholder.show(state, request(state, policyId, steps.get(0)));
    List<Bytes32> signers =
        steps.stream()
            .flatMap(step -> step.signers().stream())
            .map(seat -> seat.signer().key())
            .distinct()
            .toList();
    keyholder
        .out()
        .note("Signing as " + String.join(", ", new Labels(state).signers(signers)) + ".");
    keyholder.confirm();
    return send(state, policyId, steps, index, rows);
  }

  private int send(
      AccountState state, long policyId, List<Seats.Step> steps, U64 index, List<Draft.Row> rows) {
    Output out = keyholder.out();
    NextCommands next = new NextCommands(state, policyId, index, keyholder.remote());
    boolean allTaken = true;
    for (int done = 0; done < steps.size() && allTaken; done++) {
      Seats.Step step = steps.get(done);
      try {
        keyholder
            .client()
            .signAndSend(
                request(state, policyId, step),
                step.signers().stream().map(Seats.Seat::prover).toList());
      } catch (Refusal refusal) {
        Refusal named = new Labels(state).inPlaceOfKeys(refusal);
        if (mayHaveBeenTaken(refusal)) {
          return unsettled(named.getMessage(), next);
        }
        if (done == 0) {
          throw named;
        }
        out.note("quorate: not all of it was done: " + named.getMessage());
        allTaken = false;
      }
    }
    Decision decision;
    try {
      decision = log(state, policyId).await(index, patience, out::note);
    } catch (Refusal unread) {
      return unsettled(unread.getMessage(), next);
    }
    new DecisionReport(decision, rows, next).print(out);
    boolean stuck =
        !allTaken && Set.of(Outcome.WAITING, Outcome.APPROVED).contains(decision.outcome());
    return stuck ? Outcome.NOT_DONE : decision.exitCode();
  }

  /** A node is asked before anything is stored, so its outage is a plain refusal. */
  private static boolean mayHaveBeenTaken(Refusal refusal) {
    return (refusal.code().httpStatus() >= 500 && refusal.code() != ErrorCode.RPC_UNAVAILABLE)
        || refusal.facts().containsKey("already_executed")
        || refusal.getMessage().startsWith("the request was taken");
  }

  private int unsettled(String reason, NextCommands next) {
    keyholder.out().note("quorate: " + reason);
    keyholder.out().note("It may have been done. Look before you try again:\n  " + next.status());
    return Outcome.UNSETTLED;
  }

  private TransactionLog log(AccountState state, long policyId) {
    return new TransactionLog(Transports.to(keyholder.remote().endpoint()), state, policyId);
  }

  private static AccountRequest request(AccountState state, long policyId, Seats.Step step) {
    return AccountRequest.of(state.account().name(), policyId, step.operation());
  }
}
