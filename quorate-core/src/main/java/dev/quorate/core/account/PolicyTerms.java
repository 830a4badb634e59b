package dev.quorate.core.account;

import dev.quorate.core.U64;
import dev.quorate.core.internal.Checks;
import dev.quorate.core.solana.SolanaAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a policy's own signers may do without the account's.
 *
 * @param startsAt Unix seconds, or 0 for at once
 * @param expiresAt Unix seconds, or 0 for never
 */
public record PolicyTerms(
    Rule rule,
    List<Signer> signers,
    int threshold,
    long timeLockSeconds,
    long startsAt,
    long expiresAt) {
  /** A rule allows Solana instructions only, and refuses whatever it cannot decode. */
  public sealed interface Rule {}

  /**
   * Up to an amount in each period.
   *
   * @param mint null for SOL
   * @param destinations wallets or token accounts; with none, anyone
   */
  public record SpendingLimit(
      @Nullable SolanaAddress mint,
      U64 amount,
      long periodSeconds,
      List<SolanaAddress> destinations)
      implements Rule {
    public SpendingLimit {
      Checks.inRange("the period in seconds", periodSeconds, 1, Checks.MAX_U32);
      Checks.inRange("the number of destinations", destinations.size(), 0, 255);
      destinations = List.copyOf(destinations);
    }
  }

  /** Any instruction of these programs. */
  public record AllowedPrograms(List<SolanaAddress> programs) implements Rule {
    public AllowedPrograms {
      Checks.inRange("the number of programs", programs.size(), 1, 255);
      programs = List.copyOf(programs);
    }
  }

  public PolicyTerms {
    signers = List.copyOf(signers);
    Checks.inRange("the number of signers", signers.size(), 1, Consensus.MAX_SIGNERS);
    Checks.inRange("the threshold", threshold, 1, 0xFFFF);
    Checks.inRange("the time lock in seconds", timeLockSeconds, 0, Consensus.MAX_SECONDS);
    Checks.inRange("the start", startsAt, 0, Checks.MAX_U32);
    Checks.inRange("the expiry", expiresAt, expiresAt == 0 ? 0 : startsAt + 1, Checks.MAX_U32);
  }
}
