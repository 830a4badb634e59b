package dev.quorate.server.internal.account;

import dev.quorate.client.solana.internal.SolanaRpc;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.solana.AddressTable;

/**
 * A version 0 message names addresses by index, so the vault signs one only if they still match.
 */
final class LookupTables {
  private static final int HEADER_BYTES = 56;

  private LookupTables() {}

  /** A table only grows, so an entry that is finalized can never become another. */
  static void requireAsApproved(SolanaRpc node, AddressTable table) {
    String held =
        node.accountData(table.address(), SolanaRpc.Commitment.FINALIZED, 0)
            .map(Blob::toHex)
            .orElse("");
    table
        .entries()
        .forEach(
            (index, address) -> {
              if (!held.startsWith(
                  address.bytes().toHex(), 2 * (HEADER_BYTES + index * Bytes32.LENGTH))) {
                throw Refusal.invalid(
                    "nothing was signed, because lookup table %s does not hold %s at index %d, as the voters were told. If it was added within the last minute, try again"
                        .formatted(table.address(), address, index));
              }
            });
  }
}
