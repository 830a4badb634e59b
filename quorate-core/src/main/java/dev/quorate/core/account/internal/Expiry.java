package dev.quorate.core.account.internal;

import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.AccountTransaction;
import dev.quorate.core.account.FeeBudget;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.internal.Cost;

/** Takes back an execution that is proved never to have reached its chain, and never to. */
public final class Expiry {
  private Expiry() {}

  /**
   * The transaction is APPROVED again. So running it takes a fresh proof under all the rules then
   * in force, and its voters can cancel it. A policy gets back what it was charged, unless its
   * terms have changed or another period has begun.
   *
   * @param executedAt Unix seconds
   */
  public static AccountRules.Outcome undo(
      AccountState state, Bytes32 consensusKey, AccountTransaction executed, long executedAt) {
    if (executed.status() != AccountTransaction.Status.EXECUTED
        || executed.payload() instanceof Payload.Batch) {
      throw new IllegalArgumentException(
          "only an executed transaction that is no batch can expire");
    }
    AccountState refunded =
        state.account().policies().stream()
            .filter(policy -> policy.consensus().key().equals(consensusKey))
            .filter(policy -> !policy.consensus().isStale(executed.index()))
            .findFirst()
            .map(policy -> refund(state, policy, executed, executedAt))
            .orElse(state);
    return new AccountRules.Outcome(
        refunded,
        new AccountTransaction(
            executed.index(),
            executed.payload(),
            AccountTransaction.Status.APPROVED,
            executed.approvals(),
            executed.rejections(),
            executed.cancellations(),
            executed.approvedAt()));
  }

  private static AccountState refund(
      AccountState state, Account.Policy policy, AccountTransaction executed, long executedAt) {
    Account account = state.account();
    Payload.Solana payment = (Payload.Solana) executed.payload();
    U64 amount = PolicyRules.requireAllows(policy, payment, account.vaultAddress());
    U64 cost = Cost.of(payment.instructions()).map(Cost::total).orElse(U64.ZERO);
    FeeBudget budget = state.feeBudget(policy.id());
    Account.Policy repaid =
        new Account.Policy(
            policy.id(),
            policy.terms(),
            policy.consensus(),
            executedAt < policy.periodStart() ? policy.spent() : less(policy.spent(), amount),
            policy.periodStart());
    return state
        .with(Accounts.with(account, repaid))
        .withFeeBudget(
            policy.id(),
            new FeeBudget(
                budget.lamports(),
                budget.periodSeconds(),
                executedAt < budget.periodStart() ? budget.spent() : less(budget.spent(), cost),
                budget.periodStart()));
  }

  private static U64 less(U64 spent, U64 refund) {
    return refund.isAbove(spent) ? U64.ZERO : U64.fromBits(spent.bits() - refund.bits());
  }
}
