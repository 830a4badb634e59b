package dev.quorate.server.internal.account;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.account.AccountRequest;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.Operation;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.internal.AccountRules;
import dev.quorate.core.account.internal.Intent;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Does the slow part of an operation before the store's transaction: it stamps whatever would run.
 * It decides nothing, since the rules are applied again inside that transaction.
 */
record Planner(Store store, Stamper stamper, Clock clock) {

  /**
   * How to apply a request.
   *
   * @param operation the request's own, or only the approval in it
   * @param stamps by the index of each transaction that the vault would sign
   * @param notExecuted why it is only the approval, if something refused to run it
   */
  record Plan(Operation operation, Map<U64, Stamp> stamps, Optional<String> notExecuted) {}

  Plan plan(AccountRequest request) {
    Operation operation = request.operation();
    if (operation instanceof Operation.ApproveAndExecute last) {
      return planLastApproval(request, last);
    }
    Map<U64, Stamp> stamps =
        Intent.of(operation)
            .filter(intent -> intent.executes() && !(intent.payload() instanceof Payload.Settings))
            .map(intent -> stampsFor(request, intent))
            .orElse(Map.of());
    return new Plan(operation, stamps, Optional.empty());
  }

  private Plan planLastApproval(AccountRequest request, Operation.ApproveAndExecute last) {
    Operation approval = new Operation.Vote(last.index(), last.payload(), Operation.Choice.APPROVE);
    try {
      AccountRules.Outcome trial = tryOut(request);
      return trial.ran().isEmpty()
          ? new Plan(approval, Map.of(), Optional.empty())
          : new Plan(last, stampsFor(request, trial), Optional.empty());
    } catch (Refusal refusal) {
      // If the fault is the approval's own, applying that refuses it again.
      return new Plan(approval, Map.of(), Optional.of(refusal.getMessage()));
    }
  }

  private Map<U64, Stamp> stampsFor(AccountRequest request, Intent intent) {
    // The rules come first, so that only a quorum can make the server call out.
    if (stamper.hasNode() || intent.payload() instanceof Payload.Batch) {
      return stampsFor(request, tryOut(request));
    }
    Ed25519PublicKey vault =
        store.read(sql -> new AccountTables(sql).get(request.account())).vault();
    return Map.of(intent.index(), stamper.stamp(vault, intent.payload(), request.context()));
  }

  private Map<U64, Stamp> stampsFor(AccountRequest request, AccountRules.Outcome trial) {
    Map<U64, Stamp> stamps = new HashMap<>();
    for (AccountTransaction each : Vault.toSign(trial)) {
      try {
        stamps.put(
            each.index(),
            stamper.stamp(trial.account().vault(), each.payload(), request.context()));
      } catch (Refusal refusal) {
        throw trial.parts().isEmpty() ? refusal : refusal.in(nameOfPart(each, trial));
      }
    }
    return stamps;
  }

  private AccountRules.Outcome tryOut(AccountRequest request) {
    return store.read(
        sql -> Ruling.on(sql, request, request.operation(), clock.millis()).outcome());
  }

  private static String nameOfPart(AccountTransaction part, AccountRules.Outcome trial) {
    return "part " + (part.index().bits() - requireNonNull(trial.transaction()).index().bits());
  }
}
