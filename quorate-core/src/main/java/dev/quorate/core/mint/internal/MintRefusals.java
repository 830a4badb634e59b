package dev.quorate.core.mint.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.mint.MintResult;

/** How a refusal carries the ledger's verdict, for {@link MintResult#of} to read. */
public final class MintRefusals {
  public static final String RESULT = "result";

  private MintRefusals() {}

  static Refusal refusal(MintResult result, String reason) {
    return new Refusal(ErrorCode.MINT_REFUSED, result + ": " + reason)
        .with(RESULT, result)
        .with("result_code", result.code());
  }
}
