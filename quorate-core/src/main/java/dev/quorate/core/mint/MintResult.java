package dev.quorate.core.mint;

import dev.quorate.core.Refusal;
import dev.quorate.core.mint.internal.MintRefusals;
import java.util.stream.Stream;

/** MobileCoin's result codes. */
public enum MintResult {
  OK(0, "Ok"),
  INVALID_BLOCK_VERSION(1, "InvalidBlockVersion"),
  INVALID_TOKEN_ID(2, "InvalidTokenId"),
  INVALID_NONCE_LENGTH(3, "InvalidNonceLength"),
  INVALID_SIGNER_SET(4, "InvalidSignerSet"),
  INVALID_SIGNATURE(5, "InvalidSignature"),
  TOMBSTONE_BLOCK_EXCEEDED(6, "TombstoneBlockExceeded"),
  TOMBSTONE_BLOCK_TOO_FAR(7, "TombstoneBlockTooFar"),
  UNKNOWN(8, "Unknown"),
  AMOUNT_EXCEEDS_MINT_LIMIT(9, "AmountExceedsMintLimit"),
  NO_GOVERNORS(10, "NoGovernors"),
  NONCE_ALREADY_USED(11, "NonceAlreadyUsed"),
  NO_MATCHING_MINT_CONFIG(12, "NoMatchingMintConfig"),
  MINTING_TO_FOG_NOT_SUPPORTED(13, "MintingToFogNotSupported");

  private final int code;
  private final String upstreamName;

  MintResult(int code, String upstreamName) {
    this.code = code;
    this.upstreamName = upstreamName;
  }

  /** The result behind a refusal; {@link #UNKNOWN} if the ledger gave no verdict. */
  public static MintResult of(Refusal refusal) {
    return Stream.of(values())
        .filter(
            result ->
                result != OK
                    && result.upstreamName.equals(refusal.facts().get(MintRefusals.RESULT)))
        .findFirst()
        .orElse(UNKNOWN);
  }

  public int code() {
    return code;
  }

  @Override
  public String toString() {
    return upstreamName;
  }
}
