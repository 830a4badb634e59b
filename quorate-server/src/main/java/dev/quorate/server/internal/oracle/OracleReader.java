package dev.quorate.server.internal.oracle;

import dev.quorate.server.internal.store.Store;
import java.time.Clock;
import java.util.function.Function;

/** Read-only access to the oracle's tables. */
record OracleReader(Store store, Clock clock) {
  <T> T read(Function<OracleTables, T> work) {
    return store.read(sql -> work.apply(new OracleTables(sql, clock.millis())));
  }
}
