package dev.quorate.core.near;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.near.internal.Borsh;
import org.jspecify.annotations.Nullable;

/** An off-chain message of NEP-413. An absent callback URL and an empty one sign differently. */
public record NearMessage(
    String message, Bytes32 nonce, String recipient, @Nullable String callbackUrl)
    implements NearSignable {
  private static final long PREFIX = (1L << 31) + 413;

  @Override
  public Bytes32 digest() {
    ByteWriter out =
        Borsh.text(Borsh.text(new ByteWriter().u32(PREFIX), message).bytes(nonce), recipient);
    return (callbackUrl == null ? out.u8(0) : Borsh.text(out.u8(1), callbackUrl)).sha256();
  }
}
