package dev.quorate.client.solana.internal;

import dev.quorate.core.U64;
import dev.quorate.core.internal.ByteReader;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** A Token-2022 mint's transfer fee, which changes from the older to the newer at an epoch. */
public record TransferFees(Fee older, Fee newer) {
  static final int BYTES = 108;

  // After two authorities and the amount withheld so far.
  private static final int FEES_AT = 72;

  /** A share of each transfer, up to a maximum in base units. */
  public record Fee(U64 fromEpoch, U64 maximum, int basisPoints) {
    /** Rounded up, as the program does it. */
    public U64 on(U64 amount) {
      BigDecimal share =
          new BigDecimal(amount.toString())
              .multiply(BigDecimal.valueOf(basisPoints, 4))
              .setScale(0, RoundingMode.CEILING);
      return U64.fromBits(share.min(new BigDecimal(maximum.toString())).longValue());
    }
  }

  static TransferFees read(ByteReader in) {
    in.bytes(FEES_AT);
    return new TransferFees(
        new Fee(in.u64(), in.u64(), in.u16()), new Fee(in.u64(), in.u64(), in.u16()));
  }

  public Fee in(U64 epoch) {
    return newer.fromEpoch().isAbove(epoch) ? older : newer;
  }
}
