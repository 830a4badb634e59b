package dev.quorate.core.oracle.internal;

import dev.quorate.core.U64;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;

/**
 * The updates that share one run of sequences.
 *
 * @param name empty for the whole set, else "MARKET" or "MARKET/epoch"; stored as it is
 */
public record SequenceScope(SignerSetId signerSet, String name) {
  public static SequenceScope wholeSet(SignerSetId signerSet) {
    return new SequenceScope(signerSet, "");
  }

  public static SequenceScope of(SignerSet set, MarketId market, U64 epoch) {
    return switch (set.sequencePolicy()) {
      case GLOBAL -> wholeSet(set.id());
      case PER_MARKET -> new SequenceScope(set.id(), market.value());
      case PER_EPOCH -> new SequenceScope(set.id(), market + "/" + epoch);
    };
  }
}
