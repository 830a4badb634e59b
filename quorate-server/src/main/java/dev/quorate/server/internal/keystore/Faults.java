package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;

/**
 * The two ways in which a key store fails. Callers of the API see the message, so paths, ARNs and
 * whatever the store itself said belong in the cause, which only the operator sees.
 */
public final class Faults {
  private Faults() {}

  private static final class Outage extends Exception {
    Outage(Throwable cause) {
      super(cause.getMessage(), cause);
    }
  }

  /** The store is away or busy, which may pass with nobody's help. */
  public static Refusal outage(String message, Throwable cause) {
    return new Refusal(ErrorCode.KEY_STORE_UNAVAILABLE, message, new Outage(cause));
  }

  /** A setting, a secret or a key is wrong, and stays so until an operator acts. */
  public static Refusal defect(String message, Throwable cause) {
    return new Refusal(ErrorCode.KEY_STORE_UNAVAILABLE, message, cause);
  }

  public static boolean isOutage(Refusal refusal) {
    return refusal.getCause() instanceof Outage;
  }

  /** Whatever goes wrong with a key that is on record is the store's fault, never the caller's. */
  public static Refusal blameStore(RuntimeException failure) {
    return failure instanceof Refusal refusal && refusal.code() == ErrorCode.KEY_STORE_UNAVAILABLE
        ? refusal
        : defect("the key store cannot use the key", failure);
  }
}
