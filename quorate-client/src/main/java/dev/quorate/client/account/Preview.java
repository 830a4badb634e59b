package dev.quorate.client.account;

import dev.quorate.core.solana.SolanaAddress;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a payload would do if it ran now, as the server's Solana node says. Nothing signed vouches
 * for it, so show it as coming from the node.
 *
 * @param error why it would fail
 * @param changes the vault's first
 * @param notes one that starts with "WARNING" is a warning
 */
public record Preview(Optional<String> error, List<Change> changes, List<String> notes) {
  /**
   * A change in what a wallet holds.
   *
   * @param mint null for SOL
   * @param delta in lamports, or the token's smallest unit
   */
  public record Change(
      SolanaAddress owner, @Nullable SolanaAddress mint, BigInteger delta, int decimals) {}

  public Preview {
    changes = List.copyOf(changes);
    notes = List.copyOf(notes);
  }
}
