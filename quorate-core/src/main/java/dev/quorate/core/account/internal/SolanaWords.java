package dev.quorate.core.account.internal;

import static dev.quorate.core.account.internal.Phrases.WARNING;
import static dev.quorate.core.account.internal.Phrases.count;

import dev.quorate.core.U64;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.Cost;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A Solana transaction, or a batch of them: what it does, and what that costs. */
final class SolanaWords {
  /** 0.01 SOL, which is also a new account's cap. */
  private static final U64 HIGH_PRIORITY_FEE = U64.of(10_000_000);

  private record Asset(@Nullable SolanaAddress mint, int decimals) {}

  private SolanaWords() {}

  static List<String> of(Reading transaction, Names names, List<String> cautions) {
    List<String> lines = new ArrayList<>(transaction.lines());
    lines.addAll(costs(List.of(transaction), names));
    transaction.payload().tables().forEach(table -> lines.add(of(table, names)));
    lines.addAll(cautions);
    return lines;
  }

  /** All that is true of the whole comes first, so that no warning hides among the rows. */
  static List<String> ofBatch(List<Reading> parts, Names names, List<String> cautions) {
    List<Payment> payments = parts.stream().flatMap(part -> part.payments().stream()).toList();
    List<String> lines = new ArrayList<>();
    lines.add(
        "make %s in %s"
            .formatted(count(payments.size(), "payment"), count(parts.size(), "transaction")));
    lines.addAll(totals(payments, names));
    lines.addAll(costs(parts, names));
    List<String> unusual =
        parts.stream().filter(part -> !part.onlyPays()).map(part -> "" + part.part()).toList();
    if (!unusual.isEmpty()) {
      lines.add(
          WARNING
              + "the totals count only payments, and there is more to read in %s %s"
                  .formatted(unusual.size() == 1 ? "part" : "parts", Phrases.and(unusual)));
    }
    lines.addAll(cautions);
    for (Reading part : parts) {
      lines.add("part " + part.part() + " of " + parts.size() + ":");
      lines.addAll(part.lines());
    }
    return lines;
  }

  private static List<String> totals(List<Payment> payments, Names names) {
    Map<Asset, BigInteger> totals = new LinkedHashMap<>();
    for (Payment payment : payments) {
      totals.merge(
          new Asset(payment.mint(), payment.decimals()), exact(payment.amount()), BigInteger::add);
    }
    List<String> lines = new ArrayList<>();
    totals.forEach(
        (asset, total) ->
            lines.add("total: " + names.amount(total, asset.decimals(), asset.mint())));
    return lines;
  }

  private static List<String> costs(List<Reading> transactions, Names names) {
    List<Cost> costs =
        transactions.stream()
            .map(each -> Cost.of(each.payload().instructions()))
            .flatMap(Optional::stream)
            .toList();
    if (costs.size() < transactions.size()) {
      return List.of(
          WARNING + "a ComputeBudget instruction is unknown or repeated, so this cannot run");
    }
    Function<BigInteger, String> sol = total -> names.amount(total, Names.SOL_DECIMALS, null);
    String fee = sol.apply(sum(costs, Cost::fee));
    BigInteger priority = sum(costs, Cost::priorityFee);
    BigInteger rent = sum(costs, cost -> U64.of(cost.rent()));
    boolean high = costs.stream().anyMatch(cost -> cost.priorityFee().isAbove(HIGH_PRIORITY_FEE));
    List<String> lines = new ArrayList<>();
    lines.add(
        (high ? WARNING + "an unusually high network fee: " : "network fee: ")
            + (priority.signum() == 0
                ? fee
                : "up to %s, of which %s is a priority fee".formatted(fee, sol.apply(priority))));
    if (rent.signum() > 0) {
      lines.add("rent: up to " + sol.apply(rent) + ", for token accounts that do not exist yet");
    }
    return lines;
  }

  private static String of(AddressTable table, Names names) {
    return WARNING
        + "only the node vouches for these addresses, which come from lookup table %s: %s"
            .formatted(
                table.address(), table.entries().values().stream().map(names::party).toList());
  }

  private static BigInteger sum(List<Cost> costs, Function<Cost, U64> part) {
    return costs.stream()
        .map(part)
        .map(SolanaWords::exact)
        .reduce(BigInteger.ZERO, BigInteger::add);
  }

  private static BigInteger exact(U64 value) {
    return new BigInteger(value.toString());
  }
}
