package dev.quorate.client.account.internal.solana;

import dev.quorate.client.solana.internal.ChainView;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.account.AccountState;
import dev.quorate.core.account.Payload;
import dev.quorate.core.account.PolicyTerms;
import dev.quorate.core.account.internal.Allowance;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaTransaction;
import dev.quorate.core.solana.internal.ComputeBudget;
import dev.quorate.core.solana.internal.Cost;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Gives each part a compute limit and a priority fee. The node only suggests them: whatever it
 * says, they stay within fixed bounds and the account's own.
 */
record Budgets(ChainView chain, AccountState state, long policyId, long now) {
  /** 0.001 SOL for a transaction. */
  private static final long MAX_PRIORITY_FEE = 1_000_000;

  /** In millionths of a lamport for a compute unit. */
  private static final long MAX_PRICE = 2_000_000;

  private static final long MICRO = 1_000_000;
  private static final long LEAST_UNITS_PER_INSTRUCTION = 50;
  private static final long SPARE_UNITS = 1000;

  /** Priority may take this fraction of what a policy has left, so that it can go on paying. */
  private static final int SHARE_OF_BUDGET = 10;

  /** No two of the results are equal, if the policy lets them have a compute limit. */
  List<Payload.Solana> apply(List<Part> parts, List<String> notes) {
    if (!mayBeSet()) {
      return parts.stream().map(part -> new Payload.Solana(part.instructions())).toList();
    }
    // One simulation stands for all: a batch's parts are alike, and a node's calls are rationed.
    Part heaviest = Collections.max(parts, Comparator.comparingLong(Part::estimate));
    long needed = measured(heaviest).orElse(heaviest.estimate());
    long wanted = marketPrice(heaviest, notes);
    long feeCap = feeCap(parts);
    Set<Payload.Solana> done = new LinkedHashSet<>();
    boolean capped = false;
    for (Part part : parts) {
      long scaled = part.estimate() * Math.max(needed, heaviest.estimate()) / heaviest.estimate();
      // Room below the maximum for the units that set equal parts apart.
      long limit = Math.min(parts.size() == 1 ? needed : scaled, Part.MAX_UNITS - parts.size());
      long price = Math.min(Math.min(wanted, MAX_PRICE), feeCap * MICRO / (limit + parts.size()));
      capped |= price < wanted;
      while (!done.add(new Payload.Solana(part.instructions(limit, price)))) {
        limit++;
      }
    }
    if (capped) {
      notes.add(
          "The priority fee is capped below what the node suggests. If the network is busy, a"
              + " transaction may expire, and can then be executed again.");
    }
    return List.copyOf(done);
  }

  private boolean mayBeSet() {
    return policyId == 0
        || !(state.account().policy(policyId).terms().rule()
            instanceof PolicyTerms.AllowedPrograms allowed)
        || allowed.programs().contains(ComputeBudget.PROGRAM);
  }

  /** Empty if it cannot run yet, or if the node's figure cannot be true. */
  private OptionalLong measured(Part part) {
    List<Instruction> instructions = part.instructions(Part.MAX_UNITS, 0);
    SolanaRpc.Trial trial =
        chain.simulate(
            SolanaTransaction.compile(state.account().vaultAddress(), instructions, Bytes32.ZERO),
            List.of());
    if (trial.error().isPresent()
        || trial.units() < LEAST_UNITS_PER_INSTRUCTION * instructions.size()
        || trial.units() > 2 * part.estimate()) {
      return OptionalLong.empty();
    }
    // A payee can close its token account between the draft and the execution.
    long existing = part.creations().stream().filter(each -> !each.isNeeded()).count();
    return OptionalLong.of(trial.units() * 5 / 4 + SPARE_UNITS + existing * Part.CREATION_UNITS);
  }

  /** A price that would have got into three of four recent blocks. */
  private long marketPrice(Part part, List<String> notes) {
    List<U64> prices;
    try {
      prices =
          chain.recentPrices(Simulation.writtenBy(part.instructions())).stream().sorted().toList();
    } catch (Refusal refusal) {
      notes.add("There is no priority fee, because " + refusal.getMessage() + ".");
      return 0;
    }
    return prices.isEmpty() ? 0 : atMost(prices.get(prices.size() * 3 / 4), Long.MAX_VALUE);
  }

  /** In lamports, for each part. */
  private long feeCap(List<Part> parts) {
    long cap = atMost(state.priorityFeeCap(), MAX_PRIORITY_FEE);
    if (policyId == 0) {
      return cap;
    }
    long unavoidable =
        parts.stream()
            .mapToLong(part -> Cost.of(part.instructions()).orElseThrow().total().bits())
            .sum();
    long left =
        atMost(new Allowance(state, policyId, now).feeBudgetLeft(), Long.MAX_VALUE) - unavoidable;
    return Math.min(cap, Math.max(0, left) / SHARE_OF_BUDGET / parts.size());
  }

  private static long atMost(U64 value, long most) {
    return value.isAbove(U64.of(most)) ? most : value.bits();
  }
}
