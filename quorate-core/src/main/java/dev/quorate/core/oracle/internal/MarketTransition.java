package dev.quorate.core.oracle.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.Market.Status;
import java.util.Locale;

/** DRAFT &gt; ACTIVE &lt;&gt; PAUSED; ACTIVE or PAUSED &gt; DEPRECATED &gt; ARCHIVED. */
public enum MarketTransition {
  ACTIVATE(Status.ACTIVE),
  PAUSE(Status.PAUSED),
  RESUME(Status.ACTIVE),
  DEPRECATE(Status.DEPRECATED),
  ARCHIVE(Status.ARCHIVED);

  private final Status target;

  MarketTransition(Status target) {
    this.target = target;
  }

  public String verb() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** A market already in the target state is returned as it is, so a retry is safe. */
  public Market apply(Market market) {
    if (market.status() != target && !startsFrom(market.status())) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "cannot %s market %s while it is %s".formatted(verb(), market.id(), market.status()));
    }
    return new Market(
        market.id(),
        target,
        market.epochWindowMs(),
        market.rules(),
        market.signerSet(),
        market.rotation());
  }

  private boolean startsFrom(Status status) {
    return switch (this) {
      case ACTIVATE -> status == Status.DRAFT;
      case PAUSE -> status == Status.ACTIVE;
      case RESUME -> status == Status.PAUSED;
      case DEPRECATE -> status == Status.ACTIVE || status == Status.PAUSED;
      case ARCHIVE -> status == Status.DEPRECATED;
    };
  }
}
