package dev.quorate.server.internal.notice;

import dev.quorate.server.internal.store.Sql;
import java.util.List;
import java.util.function.Supplier;

/** Takes notices within the transaction that causes them, so that both commit or neither does. */
public interface Outbox {
  /** For work that nobody is told of. */
  Outbox NONE = (sql, nowMs, notices) -> {};

  /** Asks for the notices at once if anybody listens, and otherwise never. */
  void add(Sql sql, long nowMs, Supplier<List<Notice>> notices);
}
