package dev.quorate.client.solana.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.solana.AddressTable;
import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import java.util.Optional;

/** An address lookup table, as the chain holds it. */
public record LookupTable(SolanaAddress address, List<SolanaAddress> entries) {
  private static final SolanaAddress PROGRAM =
      SolanaAddress.fromBase58("AddressLookupTab1e1111111111111111111111111");

  private static final int INITIALIZED = 1;
  private static final int HEADER_BYTES = 56;

  /** Refuses any other account, and a table that is on its way to being closed. */
  public static LookupTable of(SolanaAddress address, ChainAccount account) {
    if (!account.exists()) {
      throw Refusal.invalid("the node's network has no lookup table at " + address);
    }
    ByteReader in = account.reader();
    int length = account.data().length();
    if (!account.owner().equals(PROGRAM) || length < HEADER_BYTES || in.u32() != INITIALIZED) {
      throw Refusal.invalid(address + " is not a lookup table");
    }
    U64 deactivationSlot = in.u64();
    if (!deactivationSlot.equals(U64.MAX)) {
      throw Refusal.invalid("lookup table " + address + " has been deactivated");
    }
    in.bytes(HEADER_BYTES - in.position());
    return new LookupTable(
        address,
        in.list((length - HEADER_BYTES) / Bytes32.LENGTH, () -> new SolanaAddress(in.bytes32())));
  }

  public SolanaAddress entry(int index) {
    if (index >= entries.size()) {
      throw Refusal.invalid("lookup table " + address + " has no entry " + index);
    }
    return entries.get(index);
  }

  public Optional<String> differenceFrom(AddressTable expected) {
    return expected.entries().entrySet().stream()
        .filter(wanted -> !entry(wanted.getKey()).equals(wanted.getValue()))
        .findFirst()
        .map(
            wanted ->
                "entry %d of lookup table %s is %s, not %s as the payload says"
                    .formatted(
                        wanted.getKey(), address, entry(wanted.getKey()), wanted.getValue()));
  }
}
