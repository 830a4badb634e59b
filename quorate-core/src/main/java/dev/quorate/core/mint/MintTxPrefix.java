package dev.quorate.core.mint;

import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Blob;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.RistrettoPoint;
import dev.quorate.core.mint.internal.MintDigests;
import org.jspecify.annotations.Nullable;

/**
 * Mints an amount to a recipient.
 *
 * @param fogHint 84 bytes that only a fog service can make, or null
 */
public record MintTxPrefix(
    U64 tokenId,
    U64 amount,
    RistrettoPoint viewPublicKey,
    RistrettoPoint spendPublicKey,
    Blob nonce,
    U64 tombstoneBlock,
    @Nullable Blob fogHint)
    implements TxPrefix {

  private static final int FOG_HINT_LENGTH = 84;

  public MintTxPrefix {
    if (fogHint != null && fogHint.length() != FOG_HINT_LENGTH) {
      throw Refusal.invalid(
          "a fog hint has " + FOG_HINT_LENGTH + " bytes, not " + fogHint.length());
    }
  }

  /** Refuses a fog recipient without a hint: its wallet would never find the coins. */
  public static MintTxPrefix to(
      Recipient recipient,
      U64 tokenId,
      U64 amount,
      Blob nonce,
      U64 tombstoneBlock,
      @Nullable Blob fogHint) {
    if (recipient.usesFog() && fogHint == null) {
      throw Refusal.invalid(
          "this recipient needs a hint from its fog service, which Quorate does not call; pass a"
              + " hint made elsewhere, or use an address without fog");
    }
    return new MintTxPrefix(
        tokenId,
        amount,
        recipient.viewPublicKey(),
        recipient.spendPublicKey(),
        nonce,
        tombstoneBlock,
        fogHint);
  }

  @Override
  public Kind kind() {
    return Kind.MINT_TX;
  }

  @Override
  public Bytes32 hash() {
    return MintDigests.of(this);
  }
}
