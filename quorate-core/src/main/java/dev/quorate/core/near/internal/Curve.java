package dev.quorate.core.near.internal;

import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Base58;
import dev.quorate.core.internal.ByteReader;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import java.util.function.Function;

/** NEAR's two kinds of key, with their text and Borsh forms. */
public enum Curve {
  ED25519("ed25519:", 0, 32, 64),
  SECP256K1("secp256k1:", 1, 64, 65);

  public final String prefix;
  public final int tag;
  public final int keyLength;
  public final int signatureLength;

  Curve(String prefix, int tag, int keyLength, int signatureLength) {
    this.prefix = prefix;
    this.tag = tag;
    this.keyLength = keyLength;
    this.signatureLength = signatureLength;
  }

  /**
   * From text such as "ed25519:...": the tag byte, then bytes of the length that the curve needs.
   */
  public static byte[] toBorsh(String text, Function<Curve, Integer> length) {
    for (Curve curve : values()) {
      if (text.startsWith(curve.prefix)) {
        byte[] bytes = Base58.decode(text.substring(curve.prefix.length()));
        Checks.inRange(
            "the number of bytes", bytes.length, length.apply(curve), length.apply(curve));
        return new ByteWriter().u8(curve.tag).bytes(bytes).toBytes();
      }
    }
    throw Refusal.invalid("expected ed25519: or secp256k1: followed by Base58");
  }

  static String fromBorsh(ByteReader in, Function<Curve, Integer> length) {
    Curve curve = in.u8() == ED25519.tag ? ED25519 : SECP256K1;
    return curve.prefix + Base58.encode(in.bytes(length.apply(curve)));
  }
}
