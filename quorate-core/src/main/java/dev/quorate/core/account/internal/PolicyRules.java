package dev.quorate.core.account.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.Transfer;
import java.time.Instant;
import java.util.Objects;

/** What a policy allows. */
final class PolicyRules {
  private PolicyRules() {}

  static void requireInForce(Account.Policy policy, long now) {
    if (now < policy.terms().startsAt()
        || (policy.terms().expiresAt() != 0 && now >= policy.terms().expiresAt())) {
      throw refused(policy, "has not started, or has expired");
    }
  }

  /** Returns what the payload takes from the policy's limit. */
  static U64 requireAllows(Account.Policy policy, Payload payload, SolanaAddress vault) {
    if (!(payload instanceof Payload.Solana solana)) {
      throw refused(policy, "allows only Solana instructions");
    }
    U64 total = U64.ZERO;
    for (Instruction instruction : solana.instructions()) {
      if (policy.terms().rule() instanceof PolicyTerms.SpendingLimit limit) {
        total =
            total
                .plus(amountOf(policy, limit, instruction, vault))
                .filter(sum -> !sum.isAbove(limit.amount()))
                .orElseThrow(
                    () -> refused(policy, "allows at most " + limit.amount() + " in a period"));
      } else if (!((PolicyTerms.AllowedPrograms) policy.terms().rule())
          .programs()
          .contains(instruction.program())) {
        throw refused(policy, "does not list program " + instruction.program());
      }
    }
    return total;
  }

  /** Periods follow one another without gaps, and nothing carries over. */
  static Account.Policy charge(Account.Policy policy, U64 amount, long now) {
    if (!(policy.terms().rule() instanceof PolicyTerms.SpendingLimit limit)) {
      return policy;
    }
    long periodsPassed = Math.max(0, now - policy.periodStart()) / limit.periodSeconds();
    long start = policy.periodStart() + periodsPassed * limit.periodSeconds();
    U64 spent =
        (periodsPassed > 0 ? U64.ZERO : policy.spent())
            .plus(amount)
            .filter(sum -> !sum.isAbove(limit.amount()))
            .orElseThrow(
                () ->
                    refused(
                        policy,
                        "has too little left until "
                            + Instant.ofEpochSecond(start + limit.periodSeconds())));
    return new Account.Policy(policy.id(), policy.terms(), policy.consensus(), spent, start);
  }

  private static U64 amountOf(
      Account.Policy policy,
      PolicyTerms.SpendingLimit limit,
      Instruction instruction,
      SolanaAddress vault) {
    Transfer transfer =
        Transfer.decode(instruction)
            // A transfer of nothing would still cost the vault a fee, without end.
            .filter(
                each ->
                    each.authority().equals(vault)
                        && Objects.equals(each.mint(), limit.mint())
                        && each.amount().isAbove(U64.ZERO))
            .orElseThrow(
                () ->
                    refused(
                        policy,
                        "allows only transfers of "
                            + (limit.mint() == null ? "SOL" : "token " + limit.mint())
                            + " from the vault"));
    boolean listed =
        limit.destinations().isEmpty()
            || limit.destinations().contains(transfer.destination())
            || (limit.mint() != null
                && limit.destinations().stream()
                    .anyMatch(
                        wallet ->
                            Transfer.tokenAccountOf(wallet, requireNonNull(limit.mint()))
                                .equals(transfer.destination())));
    if (!listed) {
      throw refused(policy, "does not list destination " + transfer.destination());
    }
    return transfer.amount();
  }

  private static Refusal refused(Account.Policy policy, String why) {
    return new Refusal(ErrorCode.POLICY_REFUSED, "policy " + policy.id() + " " + why);
  }
}
