package dev.quorate.client.solana.internal;

import dev.quorate.core.U64;
import dev.quorate.core.internal.ByteReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** A Token-2022 mint's transfer fee, which changes from the older to the newer at an epoch. */
record TransferFees(Fee older, Fee newer) {
  static final int BYTES = 108;

  // After two authorities and the amount withheld so far.
  private static final int FEES_AT = 72;

  /** A share of each transfer, up to a maximum in base units. */
  record Fee(U64 fromEpoch, U64 maximum, int basisPoints) {
    /** Rounded up, as the program does it. */
    U64 on(U64 amount) {
      BigInteger share =
          new BigDecimal(Assets.big(amount).multiply(BigInteger.valueOf(basisPoints)), 4)
              .setScale(0, RoundingMode.CEILING)
              .toBigInteger();
      return U64.fromBits(share.min(Assets.big(maximum)).longValue());
    }
  }

  static TransferFees read(ByteReader in) {
    in.bytes(FEES_AT);
    return new TransferFees(
        new Fee(in.u64(), in.u64(), in.u16()), new Fee(in.u64(), in.u64(), in.u16()));
  }

  Fee in(U64 epoch) {
    return newer.fromEpoch().isAbove(epoch) ? older : newer;
  }
}
