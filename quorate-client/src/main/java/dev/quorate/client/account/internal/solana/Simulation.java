package dev.quorate.client.account.internal.solana;

import static java.util.Objects.requireNonNull;

import dev.quorate.client.solana.internal.ChainAccount;
import dev.quorate.client.solana.internal.ChainView;
import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Transactions that the node has tried, each by itself, with the accounts before and after.
 *
 * @param before the chain, which held the same for every account in {@code changes} throughout
 * @param error why one of them fails, in words
 * @param leftOut accounts that they may write, but whose changes cannot be told
 */
record Simulation(
    ChainView before, Optional<String> error, List<Change> changes, Set<SolanaAddress> leftOut) {
  private static final int ATTEMPTS = 3;

  /** What one transaction makes of an account that it may write. */
  record Change(SolanaAddress address, ChainAccount before, ChainAccount after) {
    boolean isOf(SolanaAddress wallet) {
      return address.equals(wallet) || belongsTo(before, wallet) || belongsTo(after, wallet);
    }

    private static boolean belongsTo(ChainAccount account, SolanaAddress wallet) {
      return TokenAccount.of(account).filter(held -> held.owner().equals(wallet)).isPresent();
    }
  }

  /**
   * A node tells only what the accounts are afterwards. So they are read before and again after,
   * and one that somebody changed meanwhile is not taken for the transaction's doing.
   */
  static Simulation of(List<Payload.OnSolana> parts, SolanaAddress vault, ChainView chain) {
    ChainView before = chain;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Simulation tried = once(parts, vault, before);
      ChainView again = before.later();
      again.load(tried.changes.stream().map(Change::address));
      Map<Boolean, List<Change>> byStability =
          tried.changes.stream()
              .collect(
                  Collectors.partitioningBy(
                      change -> change.before().equals(again.account(change.address()))));
      List<Change> moved = requireNonNull(byStability.get(false));
      if (moved.stream().noneMatch(change -> change.isOf(vault))) {
        Set<SolanaAddress> leftOut = new LinkedHashSet<>(tried.leftOut);
        moved.forEach(change -> leftOut.add(change.address()));
        return new Simulation(before, tried.error, requireNonNull(byStability.get(true)), leftOut);
      }
      before = again;
    }
    throw new Refusal(
        ErrorCode.RPC_UNAVAILABLE,
        "the vault's balances kept changing while Solana's RPC node simulated this; try again");
  }

  static List<SolanaAddress> writtenBy(List<Instruction> instructions) {
    return instructions.stream()
        .flatMap(each -> each.accounts().stream())
        .filter(Instruction.Account::writable)
        .map(Instruction.Account::address)
        .distinct()
        .toList();
  }

  private static Simulation once(
      List<Payload.OnSolana> parts, SolanaAddress vault, ChainView chain) {
    chain.load(parts.stream().flatMap(part -> writtenBy(part, vault)));
    List<Change> changes = new ArrayList<>();
    Set<SolanaAddress> tooLarge = new LinkedHashSet<>();
    for (int i = 0; i < parts.size(); i++) {
      Payload.OnSolana part = parts.get(i);
      // A simulation sends an account whole.
      writtenBy(part, vault)
          .filter(each -> chain.account(each).data().length() >= ChainAccount.MAX_DATA)
          .forEach(tooLarge::add);
      List<SolanaAddress> watched =
          writtenBy(part, vault).filter(each -> !tooLarge.contains(each)).toList();
      SolanaRpc.Trial trial = chain.simulate(part.compile(vault, Bytes32.ZERO), watched);
      if (trial.error().isPresent()) {
        String where = parts.size() == 1 ? "" : "in part " + (i + 1) + ", ";
        String why = where + trial.error().get().inWords(part.instructions());
        return new Simulation(chain, Optional.of(why), List.of(), Set.of());
      }
      trial.after().forEach((at, after) -> changes.add(new Change(at, chain.account(at), after)));
    }
    return new Simulation(chain, Optional.empty(), changes, tooLarge);
  }

  private static Stream<SolanaAddress> writtenBy(Payload.OnSolana part, SolanaAddress vault) {
    return Stream.concat(Stream.of(vault), writtenBy(part.instructions()).stream()).distinct();
  }
}
