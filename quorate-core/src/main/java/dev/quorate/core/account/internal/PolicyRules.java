package dev.quorate.core.account.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.Account;
import dev.quorate.core.account.Consensus;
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
    long start = periodStart(policy, limit, now);
    U64 spent =
        spentInPeriod(policy, limit, now)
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

  /**
   * What was spent in the running period still counts. That period goes on if its length is the
   * same; otherwise a whole one begins now, or when the new terms start.
   */
  static Account.Policy update(
      Account.Policy old, PolicyTerms terms, Consensus consensus, long now) {
    long start = Math.max(now, terms.startsAt());
    if (!(old.terms().rule() instanceof PolicyTerms.SpendingLimit before)) {
      return new Account.Policy(old.id(), terms, consensus, U64.ZERO, start);
    }
    boolean goesOn =
        terms.rule() instanceof PolicyTerms.SpendingLimit after
            && after.periodSeconds() == before.periodSeconds()
            && Math.max(old.periodStart(), terms.startsAt()) <= now;
    return new Account.Policy(
        old.id(),
        terms,
        consensus,
        spentInPeriod(old, before, now),
        goesOn ? periodStart(old, before, now) : start);
  }

  private static long periodStart(
      Account.Policy policy, PolicyTerms.SpendingLimit limit, long now) {
    long periodsPassed = Math.max(0, now - policy.periodStart()) / limit.periodSeconds();
    return policy.periodStart() + periodsPassed * limit.periodSeconds();
  }

  private static U64 spentInPeriod(
      Account.Policy policy, PolicyTerms.SpendingLimit limit, long now) {
    return periodStart(policy, limit, now) == policy.periodStart() ? policy.spent() : U64.ZERO;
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
