package dev.quorate.client.account.internal.solana;

import dev.quorate.core.account.Payload;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.Instruction;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.internal.WireMessage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Chooses which addresses of an import stay in lookup tables. Only the node vouches for those, so
 * they are as few as will fit, and by preference ones that the transaction only reads.
 */
final class TableChoice {
  private record Entry(WireMessage.Lookup lookup, SolanaAddress address) {}

  private TableChoice() {}

  static Payload.OnSolana smallest(
      List<Instruction> instructions,
      List<WireMessage.Lookup> lookups,
      List<SolanaAddress> lookedUp,
      SolanaAddress vault) {
    Set<SolanaAddress> used =
        instructions.stream()
            .flatMap(each -> each.accounts().stream())
            .map(Instruction.Account::address)
            .collect(Collectors.toSet());
    Map<SolanaAddress, Long> sizes =
        lookups.stream()
            .collect(Collectors.groupingBy(WireMessage.Lookup::table, Collectors.counting()));
    // Each table costs more bytes than one entry saves, so small ones go first.
    List<Entry> givenUpFirst =
        IntStream.range(0, lookups.size())
            .mapToObj(i -> new Entry(lookups.get(i), lookedUp.get(i)))
            .filter(entry -> used.contains(entry.address()))
            .sorted(
                Comparator.comparing((Entry entry) -> !entry.lookup().writable())
                    .thenComparing(entry -> sizes.getOrDefault(entry.lookup().table(), 0L)))
            .toList();
    List<Entry> kept = givenUpFirst;
    for (Entry entry : givenUpFirst) {
      List<Entry> fewer = kept.stream().filter(each -> !each.equals(entry)).toList();
      if (Part.fits(payload(instructions, fewer), vault)) {
        kept = fewer;
      }
    }
    Payload.OnSolana plain = payload(instructions, List.of());
    Payload.OnSolana chosen = Part.fits(plain, vault) ? plain : payload(instructions, kept);
    // Refuses one that is too large even so.
    chosen.compile(vault, Bytes32.ZERO);
    return chosen;
  }

  private static Payload.OnSolana payload(List<Instruction> instructions, List<Entry> entries) {
    Map<SolanaAddress, SortedMap<Integer, SolanaAddress>> byTable = new LinkedHashMap<>();
    for (Entry entry : entries) {
      byTable
          .computeIfAbsent(entry.lookup().table(), unused -> new TreeMap<>())
          .put(entry.lookup().index(), entry.address());
    }
    List<AddressTable> tables = new ArrayList<>();
    byTable.forEach((table, taken) -> tables.add(new AddressTable(table, taken)));
    return tables.isEmpty()
        ? new Payload.Solana(instructions)
        : new Payload.SolanaWithTables(instructions, tables);
  }
}
