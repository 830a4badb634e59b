package dev.quorate.core.account.internal;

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
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Cost;
import dev.quorate.core.solana.internal.Memo;
import dev.quorate.core.solana.internal.NewTokenAccount;
import dev.quorate.core.solana.internal.TokenProgram;
import dev.quorate.core.solana.internal.TokenTransfer;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** What a policy allows. */
final class PolicyRules {
  /** Enough for a reference. The vault signs a memo, so it is no place for a statement. */
  private static final int MAX_MEMO_BYTES = 256;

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
      throw refused(policy, "allows only Solana instructions, without lookup tables");
    }
    if (policy.terms().rule() instanceof PolicyTerms.SpendingLimit limit) {
      return totalOf(policy, limit, solana.instructions(), vault);
    }
    for (Instruction instruction : solana.instructions()) {
      if (!((PolicyTerms.AllowedPrograms) policy.terms().rule())
          .programs()
          .contains(instruction.program())) {
        throw refused(policy, "does not list program " + instruction.program());
      }
    }
    return U64.ZERO;
  }

  static Account.Policy charge(Account.Policy policy, U64 amount, long now) {
    if (!(policy.terms().rule() instanceof PolicyTerms.SpendingLimit limit)) {
      return policy;
    }
    Period period = running(policy, limit, now);
    U64 spent =
        period
            .spentAfter(amount, limit.amount())
            .orElseThrow(() -> refused(policy, "has too little left until " + period.end()));
    return new Account.Policy(
        policy.id(), policy.terms(), policy.consensus(), spent, period.start());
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
    Period period = running(old, before, now);
    return new Account.Policy(
        old.id(), terms, consensus, period.spent(), goesOn ? period.start() : start);
  }

  private static Period running(Account.Policy policy, PolicyTerms.SpendingLimit limit, long now) {
    return new Period(policy.periodStart(), limit.periodSeconds(), policy.spent()).at(now);
  }

  /**
   * Beside its transfers, a payment may set its compute budget, create a payee's token account and
   * give each transfer a memo.
   */
  private static U64 totalOf(
      Account.Policy policy,
      PolicyTerms.SpendingLimit limit,
      List<Instruction> instructions,
      SolanaAddress vault) {
    U64 total = U64.ZERO;
    Set<SolanaAddress> paid = new HashSet<>();
    Set<SolanaAddress> created = new HashSet<>();
    int spareMemos = 0;
    for (Instruction instruction : instructions) {
      Optional<NewTokenAccount> creation =
          NewTokenAccount.decode(instruction).filter(each -> each.mint().equals(limit.mint()));
      if (creation.isPresent()) {
        created.add(creation.get().address());
      } else if (Memo.decode(instruction).isPresent()) {
        if (instruction.data().length() > MAX_MEMO_BYTES) {
          throw refused(policy, "allows a memo of at most " + MAX_MEMO_BYTES + " bytes");
        }
        spareMemos++;
      } else if (ComputeBudget.decode(instruction).isEmpty()) {
        spareMemos--;
        Transfer transfer = requireTransfer(policy, limit, instruction, vault);
        paid.add(transfer.destination());
        total =
            total
                .plus(transfer.amount())
                .filter(sum -> !sum.isAbove(limit.amount()))
                .orElseThrow(() -> refused(policy, "allows at most " + inWords(limit)));
      }
    }
    if (paid.isEmpty() || !paid.containsAll(created)) {
      throw refused(policy, "needs a transfer, and one to each token account that is created");
    }
    if (spareMemos > 0) {
      throw refused(policy, "allows at most one memo for each transfer");
    }
    return total;
  }

  private static Transfer requireTransfer(
      Account.Policy policy,
      PolicyTerms.SpendingLimit limit,
      Instruction instruction,
      SolanaAddress vault) {
    Transfer transfer =
        TokenTransfer.orSol(instruction)
            // A transfer of nothing would only use up the fee budget.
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
    TokenTransfer token = TokenTransfer.decode(instruction).orElse(null);
    // As a mint's permanent delegate, the vault could take from anyone's token account.
    if (token != null
        && token.program() == TokenProgram.TOKEN_2022
        && !token.source().equals(token.program().accountOf(vault, token.mint()))) {
      throw refused(policy, "pays only from the vault's associated token account");
    }
    boolean listed =
        limit.destinations().isEmpty()
            || limit.destinations().contains(transfer.destination())
            || (token != null
                && limit.destinations().stream()
                    .anyMatch(
                        wallet ->
                            token
                                .program()
                                .accountOf(wallet, token.mint())
                                .equals(transfer.destination())));
    if (!listed) {
      throw refused(policy, "does not list destination " + transfer.destination());
    }
    return transfer;
  }

  private static String inWords(PolicyTerms.SpendingLimit limit) {
    SolanaAddress mint = limit.mint();
    return (mint == null ? Cost.inSol(limit.amount()) : Names.NONE.amount(limit.amount(), mint))
        + " "
        + Phrases.every(limit.periodSeconds());
  }

  private static Refusal refused(Account.Policy policy, String why) {
    return new Refusal(ErrorCode.POLICY_REFUSED, "policy " + policy.id() + " " + why);
  }
}
