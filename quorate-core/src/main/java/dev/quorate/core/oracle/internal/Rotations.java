package dev.quorate.core.oracle.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSet.PendingChange;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.quorum.Quorum;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Additive, replace and emergency rotation. Sets and markets are passed as they stand now. */
public final class Rotations {
  private Rotations() {}

  /** Additive: more keys or another threshold under the same id. No key is ever taken out. */
  public static SignerSet amend(
      SignerSet set, List<Ed25519PublicKey> added, int threshold, long effectiveAtMs) {
    set.requireActive();
    List<Ed25519PublicKey> keys = new ArrayList<>(set.quorum().keys());
    // Skipping present members makes a retry safe after the change has taken effect.
    added.stream().filter(key -> !set.quorum().keys().contains(key)).forEach(keys::add);
    Quorum wanted = Quorum.of(threshold, keys);
    PendingChange pending = set.pendingChange();
    if (pending != null && !pending.quorum().equals(wanted)) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "signer set " + set.id() + " has another change pending; cancel it or wait for it");
    }
    if (pending != null || wanted.equals(set.quorum())) {
      return set;
    }
    long usable = keys.stream().filter(key -> !set.revokedKeys().contains(key)).count();
    if (usable < threshold) {
      throw new Refusal(
          ErrorCode.INVALID_QUORUM,
          "only %d keys are not revoked, so %d could never sign".formatted(usable, threshold));
    }
    return with(set, set.status(), false, new PendingChange(wanted, effectiveAtMs));
  }

  public static SignerSet cancelAmendment(SignerSet set) {
    return with(set, set.status(), set.compromised(), null);
  }

  /** Replace: the market moves to another set after a timelock. */
  public static Market schedule(
      Market market, SignerSet to, long activatesAtMs, long transitionMs) {
    to.requireActive();
    Market.Rotation underWay = market.rotation();
    if (to.id().equals(underWay == null ? market.signerSet() : underWay.to())) {
      return market;
    }
    if (underWay != null || isRetired(market)) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "market %s %s"
              .formatted(
                  market.id(),
                  underWay == null
                      ? "is retired"
                      : "is already rotating; cancel that or wait for it"));
    }
    SignerSetId from = market.signerSet();
    return with(
        market,
        from,
        new Market.Rotation(from, to.id(), activatesAtMs, activatesAtMs + transitionMs));
  }

  public static Market cancel(Market market) {
    Market.Rotation rotation = market.rotation();
    if (rotation != null && rotation.to().equals(market.signerSet())) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the new set is already active; after the transition, rotate back instead");
    }
    return with(market, market.signerSet(), null);
  }

  /** Ends a set that no live market refers to. */
  public static SignerSet deprecate(SignerSet set, List<Market> markets) {
    for (Market market : markets) {
      if (dependsOn(market, set.id())) {
        throw new Refusal(
            ErrorCode.INVALID_STATE,
            "market %s still uses signer set %s; rotate it first".formatted(market.id(), set.id()));
      }
    }
    return with(set, SignerSet.Status.DEPRECATED, set.compromised(), null);
  }

  /** Emergency: the set is void, and none of its keys may appear in the replacement. */
  public static SignerSet compromise(SignerSet set, SignerSet replacement) {
    replacement.requireActive();
    for (Ed25519PublicKey key : presentAndPendingKeys(replacement)) {
      if (set.quorum().keys().contains(key)) {
        throw new Refusal(
                ErrorCode.KEY_REVOKED,
                "key %s is in the compromised set; the replacement needs fresh keys".formatted(key))
            .with(Refusal.CULPRIT, key);
      }
    }
    return with(set, SignerSet.Status.DEPRECATED, true, null);
  }

  /**
   * Emergency: takes a market off a compromised set at once. Skipping the timelock needs the
   * guardian's pause, so that the authority cannot do it alone.
   */
  public static Market evacuate(Market market, SignerSetId compromised, SignerSetId replacement) {
    if (!market.signerSet().equals(compromised)) {
      return with(market, market.signerSet(), null);
    }
    requirePaused(market);
    return with(market, replacement, null);
  }

  /**
   * Revoking a set's keys also stops every other set that has one of them, so its markets need the
   * pause too.
   */
  public static void requirePausedIfAffected(
      Market market, SignerSet marketsSet, SignerSet compromised) {
    if (!Collections.disjoint(marketsSet.quorum().keys(), compromised.quorum().keys())) {
      requirePaused(market);
    }
  }

  private static void requirePaused(Market market) {
    if (market.status() == Market.Status.ACTIVE) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "the guardian must pause market " + market.id() + " before an emergency rotation");
    }
  }

  public static boolean dependsOn(Market market, SignerSetId set) {
    return !isRetired(market) && market.refersTo(set);
  }

  public static List<Ed25519PublicKey> presentAndPendingKeys(SignerSet set) {
    return (set.pendingChange() == null ? set.quorum() : set.pendingChange().quorum()).keys();
  }

  public static boolean isRetired(Market market) {
    return market.status() == Market.Status.DEPRECATED || market.status() == Market.Status.ARCHIVED;
  }

  private static SignerSet with(
      SignerSet set, SignerSet.Status status, boolean compromised, @Nullable PendingChange change) {
    return new SignerSet(
        set.id(),
        set.quorum(),
        set.sequencePolicy(),
        set.replayGuard(),
        status,
        compromised,
        set.revokedKeys(),
        change);
  }

  private static Market with(Market market, SignerSetId set, Market.@Nullable Rotation rotation) {
    return new Market(
        market.id(), market.status(), market.epochWindowMs(), market.rules(), set, rotation);
  }
}
