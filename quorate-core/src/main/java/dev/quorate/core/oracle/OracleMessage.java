package dev.quorate.core.oracle;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.ByteWriter;

/** The five fields that an oracle signature binds. */
public record OracleMessage(
    MarketId market, U64 epoch, Bytes32 bundleHash, SignerSetId signerSet, U64 sequence)
    implements Message {

  public OracleMessage {
    requireSequence(sequence);
  }

  static void requireSequence(U64 sequence) {
    if (sequence.equals(U64.ZERO)) {
      throw Refusal.invalid("sequences start at 1");
    }
  }

  /** The market is the only part of variable length, so no two messages encode alike. */
  public Bytes32 digest() {
    return new ByteWriter()
        .text("M0CLUB_ORACLE_V1")
        .text(market.value())
        .u64(epoch)
        .bytes(bundleHash)
        .u32(signerSet.value())
        .u64(sequence)
        .sha256();
  }

  @Override
  public byte[] signedBytes() {
    return digest().toBytes();
  }
}
