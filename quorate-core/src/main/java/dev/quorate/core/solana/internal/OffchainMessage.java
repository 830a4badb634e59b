package dev.quorate.core.solana.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import java.util.List;

/**
 * A text for one signer, in each of Solana's off-chain message envelopes. A Ledger signs no text
 * without one, and which it takes depends on the age of its Solana app.
 */
public record OffchainMessage(String text, Bytes32 signer) {
  /** The format byte for printable ASCII. */
  public static final int ASCII = 0;

  private static final int UTF8 = 1;

  public byte[] bare() {
    return text.getBytes(UTF_8);
  }

  /** The first envelope, as {@code solana sign-offchain-message} makes it. It names no signer. */
  public byte[] compact(int format) {
    return start(0).u8(format).u16(bare().length).bytes(bare()).toBytes();
  }

  /** Version 0 of the specification, with the empty application domain that wallets fill in. */
  public byte[] version0(int format) {
    ByteWriter header = start(0).bytes(new byte[Bytes32.LENGTH]).u8(format).u8(1).bytes(signer);
    return header.u16(bare().length).bytes(bare()).toBytes();
  }

  public byte[] version1() {
    return start(1).u8(1).bytes(signer).bytes(bare()).toBytes();
  }

  /** Whatever a wallet may sign for a text of several lines, which some call ASCII and some not. */
  public List<byte[]> everyForm() {
    return List.of(
        bare(), compact(ASCII), compact(UTF8), version0(ASCII), version0(UTF8), version1());
  }

  private static ByteWriter start(int version) {
    return new ByteWriter().u8(0xff).text("solana offchain").u8(version);
  }
}
