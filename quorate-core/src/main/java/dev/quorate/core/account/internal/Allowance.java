package dev.quorate.core.account.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.SolanaAddress;

/**
 * What the account's limits, and a policy's, let a payload do, whoever approves it.
 *
 * @param policyId 0 for the settings
 * @param now in Unix seconds
 */
public record Allowance(AccountState state, long policyId, long now) {
  /** Refuses a payload that could not run even with a whole period's limits left. */
  public void requireCouldRun(Payload payload) {
    Batches.partsOrWhole(payload).forEach(this::requirePartCouldRun);
  }

  /** The state once it has run and been charged for. Refuses if too little is left. */
  public AccountState afterRunning(Payload payload) {
    AccountState after = state;
    for (Payload part : Batches.partsOrWhole(payload)) {
      after = afterPart(after, part);
    }
    return after;
  }

  /** The lamports that the policy may still spend on fees and rent in this period. */
  public U64 feeBudgetLeft() {
    return FeeRules.left(state.feeBudget(policyId), now);
  }

  private void requirePartCouldRun(Payload payload) {
    SolanaAddress vault = state.account().vaultAddress();
    if (policyId != 0) {
      PolicyRules.requireInForce(state.account().policy(policyId), now);
      PolicyRules.requireAllows(state.account().policy(policyId), payload, vault);
    }
    FeeRules.requireAllows(state, policyId, payload);
    if (payload instanceof Payload.OnSolana solana
        && solana.compile(vault, Bytes32.ZERO).signers().size() != 1) {
      throw Refusal.invalid("only the vault, " + vault + ", can be a signer of these instructions");
    }
    if (payload instanceof Payload.Settings settings) {
      SettingsChange.apply(state, settings.actions(), now);
    }
  }

  private AccountState afterPart(AccountState before, Payload payload) {
    U64 cost = FeeRules.requireAllows(before, policyId, payload);
    if (policyId != 0) {
      Account.Policy policy = before.account().policy(policyId);
      PolicyRules.requireInForce(policy, now);
      U64 amount = PolicyRules.requireAllows(policy, payload, before.account().vaultAddress());
      Account charged = Accounts.with(before.account(), PolicyRules.charge(policy, amount, now));
      return FeeRules.charge(before.with(charged), policyId, cost, now);
    }
    return payload instanceof Payload.Settings settings
        ? SettingsChange.apply(before, settings.actions(), now)
        : before;
  }
}
