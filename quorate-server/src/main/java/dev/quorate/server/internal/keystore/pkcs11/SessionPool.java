package dev.quorate.server.internal.keystore.pkcs11;

import dev.quorate.server.internal.keystore.StoredKey;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xipki.pkcs11.wrapper.PKCS11Exception;
import org.xipki.pkcs11.wrapper.Session;
import org.xipki.pkcs11.wrapper.Token;

/** The sessions of one login, and the object handles that are valid only as long as they are. */
final class SessionPool implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SessionPool.class);

  private final BlockingQueue<Session> idle = new LinkedBlockingQueue<>();
  private final Map<StoredKey, Long> handles = new ConcurrentHashMap<>();
  private volatile boolean broken;

  /** Work that has a session to itself. It may be run twice. */
  @FunctionalInterface
  interface Work<T> {
    T run(Session session, Map<StoredKey, Long> handles) throws PKCS11Exception;
  }

  private SessionPool() {}

  static SessionPool open(Token token, int size, PinFile pin) throws PKCS11Exception {
    SessionPool pool = new SessionPool();
    try {
      for (int i = 0; i < size; i++) {
        pool.idle.add(token.openSession(false));
      }
      // One login covers all of a process's sessions with a token.
      pin.logIn(pool.idle.element());
      return pool;
    } catch (PKCS11Exception | RuntimeException e) {
      pool.close();
      throw e;
    }
  }

  static void discard(Session session) {
    try {
      session.closeSession();
    } catch (PKCS11Exception e) {
      LOG.debug("the token had dropped a session already", e);
    }
  }

  <T> T run(Work<T> work, Duration patience)
      throws PKCS11Exception, InterruptedException, TimeoutException {
    Session session = idle.poll(patience.toMillis(), TimeUnit.MILLISECONDS);
    if (session == null) {
      throw new TimeoutException("every session stayed in use");
    }
    try {
      return work.run(session, handles);
    } catch (PKCS11Exception e) {
      // Vendors disagree on the code for a lost session, so no error leaves the pool in use.
      broken = true;
      throw e;
    } finally {
      idle.add(session);
    }
  }

  boolean isBroken() {
    return broken;
  }

  /** Call only while no work runs. Closing the last session logs out. */
  @Override
  public void close() {
    broken = true;
    idle.forEach(SessionPool::discard);
    idle.clear();
  }
}
