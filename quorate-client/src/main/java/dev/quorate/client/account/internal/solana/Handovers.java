package dev.quorate.client.account.internal.solana;

import dev.quorate.client.solana.internal.ChainAccount;
import dev.quorate.client.solana.internal.TokenAccount;
import dev.quorate.core.solana.SolanaAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Warns where a simulation gives somebody power over the vault or one of its token accounts. Any
 * program that the vault signs for can do that, and no balance shows it.
 */
final class Handovers {
  private Handovers() {}

  static List<String> in(Simulation.Change change, SolanaAddress vault) {
    if (change.address().equals(vault)) {
      return ofVault(change.before(), change.after());
    }
    Optional<TokenAccount> before = TokenAccount.of(change.before());
    Optional<TokenAccount> after = TokenAccount.of(change.after());
    if (!change.isOf(vault)) {
      return List.of();
    }
    String subject = "the vault's token account " + change.address();
    if (after.isEmpty()) {
      return List.of("This closes " + subject + ".");
    }
    TokenAccount now = after.get();
    List<String> warnings = new ArrayList<>();
    if (!now.owner().equals(vault)) {
      warnings.add("WARNING: This hands %s over to %s.".formatted(subject, now.owner()));
    }
    boolean delegatesMore =
        before
            .filter(old -> old.delegate().equals(now.delegate()))
            .map(old -> now.delegated().isAbove(old.delegated()))
            .orElse(true);
    now.delegate()
        .filter(delegate -> delegatesMore)
        .ifPresent(
            delegate ->
                warnings.add(
                    "WARNING: This lets %s spend from %s, with no vote."
                        .formatted(delegate, subject)));
    now.closeAuthority()
        .filter(
            authority -> !before.flatMap(TokenAccount::closeAuthority).equals(now.closeAuthority()))
        .ifPresent(
            authority ->
                warnings.add("WARNING: This lets %s close %s.".formatted(authority, subject)));
    return warnings;
  }

  private static List<String> ofVault(ChainAccount before, ChainAccount after) {
    if (after.exists() && !after.owner().equals(before.owner())) {
      return List.of(
          "WARNING: This hands the vault itself, with all its SOL, over to program "
              + after.owner()
              + ".");
    }
    return after.data().length() > before.data().length()
        ? List.of("WARNING: This stores data in the vault, which can then no longer send SOL.")
        : List.of();
  }
}
