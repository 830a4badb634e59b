package dev.quorate.core.mint.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;

/** Refusals of tokens files and identities, under MobileCoin's error names. */
final class TokensError {
  private TokensError() {}

  static Refusal refusal(String name, String reason) {
    return new Refusal(ErrorCode.INVALID_TOKENS, name + ": " + reason).with("error", name);
  }
}
