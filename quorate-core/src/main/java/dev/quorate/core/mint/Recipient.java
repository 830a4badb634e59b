package dev.quorate.core.mint;

import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.RistrettoPoint;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.ProtoReader;
import dev.quorate.core.internal.ProtoWriter;
import java.util.Arrays;
import java.util.zip.CRC32;

/** A MobileCoin public address. */
public record Recipient(
    RistrettoPoint viewPublicKey, RistrettoPoint spendPublicKey, boolean usesFog) {
  private static final int CHECKSUM_BYTES = 4;

  public static Recipient fromBase58(String text) {
    byte[] bytes = Base58.decode(text.strip());
    byte[] body = Arrays.copyOfRange(bytes, Math.min(CHECKSUM_BYTES, bytes.length), bytes.length);
    if (!Arrays.equals(bytes, withChecksum(body))) {
      throw Refusal.invalid(
          "the address fails its checksum; look for a mistyped or missing character");
    }
    ProtoReader wrapper = ProtoReader.of(body);
    if (!wrapper.has(1)) {
      throw Refusal.invalid(
          "this is not a public address; it may be a payment request or a gift code");
    }
    ProtoReader address = wrapper.message(1);
    return new Recipient(
        RistrettoPoint.fromBytes(address.message(1).bytes(1)),
        RistrettoPoint.fromBytes(address.message(2).bytes(1)),
        address.bytes(3).length > 0);
  }

  /** The address with these keys and no fog fields. */
  public static String toBase58(RistrettoPoint viewPublicKey, RistrettoPoint spendPublicKey) {
    ProtoWriter address =
        new ProtoWriter()
            .message(1, ProtoWriter.wrapping(viewPublicKey))
            .message(2, ProtoWriter.wrapping(spendPublicKey));
    return Base58.encode(withChecksum(new ProtoWriter().message(1, address).toBytes()));
  }

  private static byte[] withChecksum(byte[] body) {
    CRC32 checksum = new CRC32();
    checksum.update(body);
    return new ByteWriter().u32(checksum.getValue()).bytes(body).toBytes();
  }
}
