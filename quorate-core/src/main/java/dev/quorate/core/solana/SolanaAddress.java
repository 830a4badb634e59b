package dev.quorate.core.solana;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;

/** A Solana account or program address. It prints as Base58. */
public record SolanaAddress(Bytes32 bytes) {
  private static final int MAX_SEED_BYTES = 32;

  // Solana allows 16, and the bump is one of them.
  private static final int MAX_SEEDS = 15;

  /** A program-derived address and the bump byte that moved it off the curve. */
  public record Derived(SolanaAddress address, int bump) {}

  public static SolanaAddress fromBase58(String text) {
    byte[] bytes = Base58.decode(text.strip());
    if (bytes.length != Bytes32.LENGTH) {
      throw Refusal.invalid("a Solana address has 32 bytes, not " + bytes.length);
    }
    return new SolanaAddress(Bytes32.fromBytes(bytes));
  }

  /** The address that this program derives from the seeds, with the highest bump that works. */
  public Derived derive(byte[]... seeds) {
    Checks.inRange("the number of seeds", seeds.length, 0, MAX_SEEDS);
    ByteWriter joined = new ByteWriter();
    for (byte[] seed : seeds) {
      Checks.inRange("a seed's length", seed.length, 0, MAX_SEED_BYTES);
      joined.bytes(seed);
    }
    for (int bump = 255; bump > 0; bump--) {
      Bytes32 candidate =
          new ByteWriter()
              .bytes(joined.toBytes())
              .u8(bump)
              .bytes(bytes)
              .text("ProgramDerivedAddress")
              .sha256();
      if (!Ed25519PublicKey.fromBytes(candidate.toBytes()).isOnCurve()) {
        return new Derived(new SolanaAddress(candidate), bump);
      }
    }
    throw Refusal.invalid("no bump moves these seeds off the curve");
  }

  @Override
  public String toString() {
    return Base58.encode(bytes.toBytes());
  }
}
