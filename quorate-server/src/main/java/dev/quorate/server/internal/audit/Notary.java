package dev.quorate.server.internal.audit;

import dev.quorate.core.U64;
import dev.quorate.server.internal.store.Sql;

/** Sees that what a transaction did could not be rolled back unnoticed. */
public interface Notary {
  /** Inside the transaction: whether the witness already holds a reservation over this value. */
  boolean isReserved(Sql sql, String counter, U64 value);

  /** After the commit: returns once the witness holds a checkpoint that covers it. */
  void cover();
}
