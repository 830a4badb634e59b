package dev.quorate.core.oracle;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A registry record: a market, its rules and who signs for it.
 *
 * @param signerSet the set that new updates should use
 * @param rotation a change of set that is scheduled or in its transition window
 */
public record Market(
    MarketId id,
    Status status,
    long epochWindowMs,
    MarketRules rules,
    SignerSetId signerSet,
    @Nullable Rotation rotation) {

  /** Only an ACTIVE market takes commits and reveals. */
  public enum Status {
    DRAFT,
    ACTIVE,
    PAUSED,
    DEPRECATED,
    ARCHIVED
  }

  /** The old set counts until the transition ends, and the new one from its activation. */
  public record Rotation(
      SignerSetId from, SignerSetId to, long activatesAtMs, long transitionEndsAtMs) {}

  public Market {
    Checks.inRange("epoch_window_ms", epochWindowMs, 1, MarketRules.MAX_DURATION_MS);
  }

  /** This market at a moment: a rotation is applied as far as it has come. */
  public Market at(long nowMs) {
    if (rotation == null || nowMs < rotation.activatesAtMs()) {
      return this;
    }
    Rotation remaining = nowMs < rotation.transitionEndsAtMs() ? rotation : null;
    return new Market(id, status, epochWindowMs, rules, rotation.to(), remaining);
  }

  /** Whether updates by this set count. Call {@link #at} first. */
  public boolean accepts(SignerSetId set) {
    return set.equals(signerSet) || (rotation != null && set.equals(rotation.from()));
  }

  /** Whether this set counts now or is scheduled to. */
  public boolean refersTo(SignerSetId set) {
    return accepts(set) || (rotation != null && set.equals(rotation.to()));
  }

  public void requireActive() {
    if (status != Status.ACTIVE) {
      throw new Refusal(
          ErrorCode.MARKET_NOT_ACTIVE,
          "market %s is %s; it takes updates only while ACTIVE".formatted(id, status));
    }
  }

  public void requireAccepts(SignerSetId set) {
    if (!accepts(set)) {
      throw new Refusal(
          ErrorCode.WRONG_SIGNER_SET,
          "market %s uses signer set %s, not %s".formatted(id, signerSet, set));
    }
  }

  public U64 epochAt(long timeMs) {
    return U64.fromBits(Long.divideUnsigned(timeMs, epochWindowMs));
  }

  public long windowStartMs(U64 epoch) {
    // Half the range of a long leaves room to add any bound to the result.
    if (epoch.isAbove(epochAt(Long.MAX_VALUE / 2))) {
      throw new Refusal(
          ErrorCode.EPOCH_IN_FUTURE, "epoch " + epoch + " lies millions of years ahead");
    }
    return epoch.bits() * epochWindowMs;
  }

  /** The first millisecond after the epoch. */
  public long windowEndMs(U64 epoch) {
    return windowStartMs(epoch) + epochWindowMs;
  }
}
