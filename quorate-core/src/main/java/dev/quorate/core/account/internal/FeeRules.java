package dev.quorate.core.account.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.SettingsAction;
import dev.quorate.core.solana.internal.Cost;

/** What a transaction may cost the vault, besides what it pays out. */
final class FeeRules {
  private FeeRules() {}

  /**
   * Holds it to the account's cap and, under a policy, to a whole period's budget. Returns the most
   * that it costs in fees and rent.
   */
  static U64 requireAllows(AccountState state, long policyId, Payload payload) {
    if (!(payload instanceof Payload.OnSolana solana)) {
      return U64.ZERO;
    }
    Cost cost =
        Cost.of(solana.instructions())
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "a ComputeBudget instruction is unknown or repeated, so Solana would refuse"
                            + " this transaction"));
    if (cost.priorityFee().isAbove(state.priorityFeeCap())) {
      throw new Refusal(
          ErrorCode.POLICY_REFUSED,
          "the priority fee of %s is above the account's cap of %s; lower it, or have the account's signers approve set_priority_fee_cap"
              .formatted(Cost.inSol(cost.priorityFee()), Cost.inSol(state.priorityFeeCap())));
    }
    if (policyId != 0 && cost.total().isAbove(state.feeBudget(policyId).lamports())) {
      throw overBudget(state, policyId, cost.total(), "");
    }
    return cost.total();
  }

  static AccountState charge(AccountState state, long policyId, U64 cost, long now) {
    FeeBudget budget = state.feeBudget(policyId);
    Period period = periodOf(budget).at(now);
    U64 spent =
        period
            .spentAfter(cost, budget.lamports())
            .orElseThrow(
                () ->
                    overBudget(
                        state, policyId, cost, ", with too little left until " + period.end()));
    return state.withFeeBudget(
        policyId, new FeeBudget(budget.lamports(), budget.periodSeconds(), spent, period.start()));
  }

  static U64 left(FeeBudget budget, long now) {
    U64 spent = periodOf(budget).at(now).spent();
    return U64.fromBits(budget.lamports().max(spent).bits() - spent.bits());
  }

  /** What was spent in the running period still counts. With a new length, a whole one begins. */
  static AccountState update(AccountState state, SettingsAction.SetFeeBudget set, long now) {
    Period period = periodOf(state.feeBudget(set.id())).at(now);
    long start = set.periodSeconds() == period.seconds() ? period.start() : now;
    return state.withFeeBudget(
        set.id(), new FeeBudget(set.lamports(), set.periodSeconds(), period.spent(), start));
  }

  /** For a whole period from now, unless the account's signers raise them. */
  static AccountState useUpBudgets(AccountState state, long now) {
    AccountState used = state;
    for (Account.Policy policy : state.account().policies()) {
      FeeBudget budget = state.feeBudget(policy.id());
      U64 spent = budget.lamports().max(budget.spent());
      used =
          used.withFeeBudget(
              policy.id(), new FeeBudget(budget.lamports(), budget.periodSeconds(), spent, now));
    }
    return used;
  }

  private static Period periodOf(FeeBudget budget) {
    return new Period(budget.periodStart(), budget.periodSeconds(), budget.spent());
  }

  private static Refusal overBudget(AccountState state, long policyId, U64 cost, String left) {
    return new Refusal(
        ErrorCode.POLICY_REFUSED,
        "this may cost %s, and policy %d may %s%s; the account's signers can approve set_fee_budget"
            .formatted(
                Cost.inSol(cost), policyId, PayloadWords.of(state.feeBudget(policyId)), left));
  }
}
