package dev.quorate.core.oracle;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.solana.SolanaAddress;
import dev.quorate.core.solana.SolanaAddress.Derived;

/** The addresses at which a Solana program with this id would keep the oracle's records. */
public record OracleAddresses(SolanaAddress programId) {
  public Derived config() {
    return derive("protocol");
  }

  public Derived signerSet(SignerSetId id) {
    return derive("signer_set", new ByteWriter().u32(id.value()).toBytes());
  }

  public Derived market(MarketId market) {
    return derive("market", new ByteWriter().text(market.value()).sha256().toBytes());
  }

  public Derived epoch(MarketId market, U64 epoch) {
    return derive("epoch", seed(market(market)), seed(epoch));
  }

  /** The epoch's one commitment. */
  public Derived commit(MarketId market, U64 epoch) {
    return derive("commit", seed(epoch(market, epoch)));
  }

  /** One of an epoch's several commitments, under the KEYED replay strategy. */
  public Derived commit(MarketId market, U64 epoch, U64 sequence) {
    return derive("commit", seed(epoch(market, epoch)), seed(sequence));
  }

  public Derived reveal(MarketId market, U64 epoch, Bytes32 bundleHash) {
    return derive("reveal", seed(epoch(market, epoch)), bundleHash.toBytes());
  }

  public Derived finalRecord(MarketId market, U64 epoch) {
    return derive("final", seed(epoch(market, epoch)));
  }

  private Derived derive(String label, byte[]... rest) {
    byte[][] seeds = new byte[rest.length + 1][];
    seeds[0] = label.getBytes(US_ASCII);
    System.arraycopy(rest, 0, seeds, 1, rest.length);
    return programId.derive(seeds);
  }

  private static byte[] seed(Derived parent) {
    return parent.address().bytes().toBytes();
  }

  private static byte[] seed(U64 number) {
    return new ByteWriter().u64(number).toBytes();
  }
}
