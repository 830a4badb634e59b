package dev.quorate.server.internal.store;

import java.util.concurrent.ThreadFactory;

/** Background threads that never keep the process alive. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory daemon(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
