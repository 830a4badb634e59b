package dev.quorate.server.internal.store;

/** Watches each group of writes, under the write lock. */
public interface WriteGuard {
  WriteGuard NONE =
      new WriteGuard() {
        @Override
        public void before(Sql sql) {}

        @Override
        public void after(Sql sql) {}
      };

  /** May refuse the whole group. */
  void before(Sql sql);

  void after(Sql sql);
}
