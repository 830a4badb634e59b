package dev.quorate.client.account.internal.solana;

import dev.quorate.client.account.Preview;
import dev.quorate.client.solana.internal.ChainAccount;
import dev.quorate.client.solana.internal.ChainView;
import dev.quorate.client.solana.internal.LookupTable;
import dev.quorate.client.solana.internal.Mint;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.account.AddressBook;
import dev.quorate.core.account.Payload;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.Printable;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.NewTokenAccount;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what a simulation of these transactions means for the vault and for those it pays. */
record Previewer(SolanaAddress vault, Assets assets, List<Payload.OnSolana> parts) {
  private static final SolanaAddress CLOCK =
      SolanaAddress.fromBase58("SysvarC1ock11111111111111111111111111111111");
  private static final int CLOCK_TIME_AT = 32;
  private static final Duration TOLERATED_LAG = Duration.ofMinutes(5);

  /** What one wallet has of one asset. A null mint is SOL. */
  private record Holding(SolanaAddress owner, @Nullable SolanaAddress mint) {}

  Preview preview(ChainView chain, Instant now) {
    List<AddressTable> tables = parts.stream().flatMap(part -> part.tables().stream()).toList();
    chain.load(Stream.concat(Stream.of(CLOCK), tables.stream().map(AddressTable::address)));
    Set<String> notes = new LinkedHashSet<>();
    lagOf(chain.account(CLOCK), now).ifPresent(notes::add);
    for (AddressTable table : tables) {
      Optional<String> unusable = whyUnusable(table, chain, notes);
      if (unusable.isPresent()) {
        return new Preview(unusable, List.of(), List.copyOf(notes));
      }
    }

    Simulation simulation = Simulation.of(parts, vault, chain);
    simulation.changes().forEach(change -> notes.addAll(Handovers.in(change, vault)));
    notes.addAll(unseenOwners(simulation));
    if (!simulation.leftOut().isEmpty()) {
      notes.add(
          "Not shown, since they are too busy or too large to follow: "
              + simulation.leftOut().stream()
                  .map(Object::toString)
                  .collect(Collectors.joining(", "))
              + ".");
    }
    List<Preview.Change> changes = changesIn(simulation);
    return new Preview(
        simulation.error().or(() -> shortfall(simulation, changes)), changes, List.copyOf(notes));
  }

  private static Optional<String> whyUnusable(
      AddressTable table, ChainView chain, Set<String> notes) {
    ChainAccount account = chain.account(table.address());
    try {
      Optional<String> difference = LookupTable.of(table.address(), account).differenceFrom(table);
      difference.ifPresent(
          unused -> notes.add("WARNING: On the chain, this would not do what its words say."));
      return difference;
    } catch (Refusal gone) {
      return Optional.of(gone.getMessage());
    }
  }

  private static Optional<String> lagOf(ChainAccount clock, Instant now) {
    if (clock.data().length() < CLOCK_TIME_AT + Long.BYTES) {
      return Optional.empty();
    }
    ByteReader in = clock.reader();
    in.bytes(CLOCK_TIME_AT);
    Duration lag = Duration.ofSeconds(now.getEpochSecond() - Math.max(0, in.u64().bits()));
    return lag.compareTo(TOLERATED_LAG) > 0
        ? Optional.of(
            "WARNING: The node's newest block is %d minutes old, so this may be out of date."
                .formatted(lag.toMinutes()))
        : Optional.empty();
  }

  private List<Preview.Change> changesIn(Simulation simulation) {
    Map<Holding, BigInteger> deltas = new LinkedHashMap<>();
    Set<SolanaAddress> opened = new HashSet<>();
    for (Simulation.Change change : simulation.changes()) {
      count(deltas, change.address(), change.before(), BigInteger.ONE.negate());
      count(deltas, change.address(), change.after(), BigInteger.ONE);
      // Each part is tried alone, but only the first to land pays a token account's rent.
      if (!change.before().exists()
          && TokenAccount.of(change.after()).isPresent()
          && !opened.add(change.address())) {
        deltas.merge(
            new Holding(vault, null), Assets.big(change.after().lamports()), BigInteger::add);
      }
    }
    deltas.values().removeIf(delta -> delta.signum() == 0);
    simulation
        .before()
        .load(deltas.keySet().stream().flatMap(each -> Stream.ofNullable(each.mint())));
    return deltas.entrySet().stream()
        .sorted(Comparator.comparing(entry -> !entry.getKey().owner().equals(vault)))
        .map(
            entry ->
                new Preview.Change(
                    entry.getKey().owner(),
                    entry.getKey().mint(),
                    entry.getValue(),
                    decimalsOf(entry.getKey().mint(), simulation)))
        .toList();
  }

  /** A token account counts for its owner, in tokens. Its rent is nobody's to spend. */
  private static void count(
      Map<Holding, BigInteger> deltas,
      SolanaAddress address,
      ChainAccount account,
      BigInteger sign) {
    Optional<TokenAccount> held = TokenAccount.of(account);
    deltas.merge(
        held.map(each -> new Holding(each.owner(), each.mint())).orElse(new Holding(address, null)),
        Assets.big(held.map(TokenAccount::amount).orElse(account.lamports())).multiply(sign),
        BigInteger::add);
  }

  private static int decimalsOf(@Nullable SolanaAddress mint, Simulation simulation) {
    if (mint == null) {
      return Assets.SOL_DECIMALS;
    }
    Stream<ChainAccount> justMade =
        simulation.changes().stream()
            .filter(change -> change.address().equals(mint))
            .map(Simulation.Change::after);
    return Stream.concat(Stream.of(simulation.before().account(mint)), justMade)
        .flatMap(account -> Mint.of(account).stream())
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.RPC_UNAVAILABLE,
                    "Solana's RPC node shows tokens of " + mint + ", but no such mint; try again"))
        .decimals();
  }

  /** Unless the payload itself makes a token account, its bytes do not say whose that is. */
  private List<String> unseenOwners(Simulation simulation) {
    Set<SolanaAddress> proved =
        parts.stream()
            .flatMap(part -> part.instructions().stream())
            .flatMap(each -> NewTokenAccount.decode(each).stream())
            .map(NewTokenAccount::address)
            .collect(Collectors.toSet());
    return simulation.changes().stream()
        .filter(change -> !change.isOf(vault) && !proved.contains(change.address()))
        .flatMap(
            change ->
                TokenAccount.of(change.after()).stream()
                    .map(
                        held ->
                            "Token account %s belongs to %s."
                                .formatted(change.address(), withName(held.owner()))))
        .toList();
  }

  private String withName(SolanaAddress wallet) {
    return wallet
        + assets
            .book()
            .nameOf(AddressBook.Kind.PAYEE, wallet.bytes())
            .map(name -> " (" + Printable.quoted(name) + " in the address book)")
            .orElse("");
  }

  /** Each part of a batch may run alone although there is too little for all. */
  private Optional<String> shortfall(Simulation simulation, List<Preview.Change> changes) {
    return changes.stream()
        .filter(change -> parts.size() > 1 && change.owner().equals(vault))
        .flatMap(change -> shortfall(simulation, change).stream())
        .findFirst()
        .map(why -> "not every part can be paid: " + why);
  }

  private Optional<String> shortfall(Simulation simulation, Preview.Change change) {
    BigInteger needed = change.delta().negate();
    SolanaAddress mint = change.mint();
    if (mint == null) {
      return new DraftNotes(simulation.before(), vault, assets).solShortfall(needed);
    }
    BigInteger held =
        simulation.changes().stream()
            .map(Simulation.Change::address)
            .distinct()
            .flatMap(address -> TokenAccount.of(simulation.before().account(address)).stream())
            .filter(account -> account.owner().equals(vault) && account.mint().equals(mint))
            .map(account -> Assets.big(account.amount()))
            .reduce(BigInteger.ZERO, BigInteger::add);
    return held.compareTo(needed) < 0
        ? Optional.of(
            DraftNotes.shortfall(
                assets.inWords(held, change.decimals(), mint),
                assets.inWords(needed, change.decimals(), mint)))
        : Optional.empty();
  }
}
