package dev.quorate.core.oracle;

import dev.quorate.core.internal.Checks;

/**
 * A market's adjustable parameters.
 *
 * @param futureSkewMs how long before its window an epoch takes commits
 * @param maxCommitStalenessMs how long after its window an epoch takes commits
 * @param maxRevealDelayMs how long after a commit its reveal may come
 * @param finalizationDelayMs how long after its window an epoch can be finalized
 * @param allowOverwrite whether an unrevealed commitment may be replaced by another
 * @param openFinalize whether any caller of the market may finalize, or only the authority
 */
public record MarketRules(
    long futureSkewMs,
    long maxCommitStalenessMs,
    long maxRevealDelayMs,
    long finalizationDelayMs,
    int maxRevealBytes,
    int maxItems,
    boolean allowOverwrite,
    boolean openFinalize) {

  /** The longest duration that any setting takes: ten years. It keeps sums far from overflow. */
  public static final long MAX_DURATION_MS = 3650L * 24 * 60 * 60 * 1000;

  public static final MarketRules DEFAULTS =
      new MarketRules(15_000, 600_000, 600_000, 120_000, 9000, 64, false, true);

  public MarketRules {
    Checks.inRange("future_skew_ms", futureSkewMs, 0, MAX_DURATION_MS);
    Checks.inRange("max_commit_staleness_ms", maxCommitStalenessMs, 0, MAX_DURATION_MS);
    Checks.inRange("max_reveal_delay_ms", maxRevealDelayMs, 1, MAX_DURATION_MS);
    Checks.inRange("finalization_delay_ms", finalizationDelayMs, 0, MAX_DURATION_MS);
    Checks.inRange("max_reveal_bytes", maxRevealBytes, 1, 256 * 1024);
    Checks.inRange("max_items", maxItems, 1, 4096);
  }
}
