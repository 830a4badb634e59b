package dev.quorate.server.internal.audit;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.server.internal.store.Sql;

/** Sees that what a transaction did could not be rolled back unnoticed. */
public interface Notary {
  /** Inside the transaction: whether the witness already holds a reservation over this value. */
  boolean isReserved(Sql sql, String counter, U64 value);

  /**
   * After the commit: returns once the witness holds a checkpoint of a log that has this very row.
   * A later checkpoint alone would not do, because the commit may have been rolled back in between.
   */
  void cover(AuditLog.Head row);

  static Refusal lostCommit() {
    return new Refusal(
        ErrorCode.STORE_UNAVAILABLE,
        "the store lost this change before it was witnessed; try again");
  }
}
