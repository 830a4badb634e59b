package dev.quorate.core.solana;

import dev.quorate.core.internal.Checks;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a version 0 transaction takes from one address lookup table. The signed message holds only
 * the indexes, and the chain fills in whatever the table has there.
 *
 * @param entries the addresses that are expected, by their index in the table
 */
public record AddressTable(SolanaAddress address, SortedMap<Integer, SolanaAddress> entries) {
  public AddressTable {
    Checks.inRange("the number of entries from a lookup table", entries.size(), 1, 255);
    SortedMap<Integer, SolanaAddress> ascending = new TreeMap<>();
    ascending.putAll(entries);
    ascending.keySet().forEach(index -> Checks.inRange("a lookup table's index", index, 0, 255));
    entries = Collections.unmodifiableSortedMap(ascending);
  }
}
