package dev.quorate.core;

import java.util.Locale;

/** The one list of reasons for a {@link Refusal}. Names and statuses are stable; more may come. */
public enum ErrorCode {
  INVALID_INPUT(400),
  INVALID_KEY(400),
  INVALID_QUORUM(400),
  INVALID_BUNDLE(400),
  INVALID_SIGNATURE(400),
  UNKNOWN_SIGNER(400),
  QUORUM_NOT_MET(400),
  BUNDLE_HASH_MISMATCH(400),
  INVALID_TOKENS(400),
  INVALID_BODY(400),
  INVALID_PROOF(400),
  INVALID_SHARE(400),
  PRF_UNSUPPORTED(400),
  PASSKEY_FAILED(400),
  UNAUTHORIZED(401),
  SESSION_EXHAUSTED(401),
  FORBIDDEN(403),
  NOT_FOUND(404),
  MISSING_KEY(404),
  ALREADY_EXISTS(409),
  INVALID_STATE(409),
  KEY_REVOKED(409),
  SEQUENCE_CONFLICT(409),
  SEQUENCE_REPLAYED(409),
  SEQUENCE_OUT_OF_RANGE(409),
  SIGNER_SET_DEPRECATED(409),
  WRONG_SIGNER_SET(409),
  MARKET_NOT_ACTIVE(409),
  EPOCH_IN_FUTURE(409),
  EPOCH_STALE(409),
  EPOCH_FINALIZED(409),
  COMMITMENT_EXISTS(409),
  COMMITMENT_MISMATCH(409),
  REVEAL_TOO_LATE(409),
  FINALIZE_TOO_EARLY(409),
  AUDIT_BROKEN(409),
  MINT_REFUSED(409),
  TOO_LARGE(413),
  RATE_LIMITED(429),
  INTERNAL(500),
  STORE_UNAVAILABLE(503),
  KEY_STORE_UNAVAILABLE(503),
  WITNESS_UNAVAILABLE(503),
  STORE_BEHIND_WITNESS(503),
  THRESHOLD_DISABLED(503),
  RPC_UNAVAILABLE(503),
  TOO_FEW_SIGNERS(503),
  UNREACHABLE(503);

  private final int httpStatus;

  ErrorCode(int httpStatus) {
    this.httpStatus = httpStatus;
  }

  public int httpStatus() {
    return httpStatus;
  }

  /** The spelling used in replies, the audit log and metrics. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the very same request may succeed later with nobody changing a rule. */
  public boolean isTransient() {
    return httpStatus == 429 || httpStatus >= 500;
  }
}
