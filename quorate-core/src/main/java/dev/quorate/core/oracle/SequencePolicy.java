package dev.quorate.core.oracle;

/** Which updates of a signer set share one run of sequences. */
public enum SequencePolicy {
  /** All of them: the strongest. */
  GLOBAL,
  /** Those of one market. */
  PER_MARKET,
  /** Those of one epoch of one market: the weakest. */
  PER_EPOCH
}
