package dev.quorate.server.internal;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.auth.CallerService;
import dev.quorate.server.internal.keystore.KeyService;
import dev.quorate.server.internal.keystore.KeyStore;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.oracle.RegistryService;
import dev.quorate.server.internal.store.Store;
import java.time.Clock;

/** An open store with everything built on it. The server and the local commands share it. */
public final class Installation implements AutoCloseable {
  private final Config config;
  private final Clock clock;
  private final Store store;
  private final Recorder recorder;
  private final Keyring keyring;

  private Installation(Config config, Clock clock, Store store) {
    this.config = config;
    this.clock = clock;
    this.store = store;
    this.recorder = new Recorder(store, clock, config.rateLimit());
    this.keyring = new Keyring(config.keyStores().stream().map(KeyStore.Settings::open).toList());
  }

  /** Never creates a store: an empty one would sign every sequence a second time. */
  public static Installation open(Config config, Clock clock) {
    Store store = Store.open(config.database());
    if (store.identity().development() != config.development()) {
      store.close();
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          config.development()
              ? "this is a production store; serve it with --config"
              : "this store was made by --dev and its rules are too weak for production; run"
                  + " quorate init");
    }
    return new Installation(config, clock, store);
  }

  public static Installation create(Config config, Clock clock) {
    Installation installation =
        new Installation(config, clock, Store.create(config.database(), config.development()));
    String id = installation.store.identity().id();
    installation.recorder.run(
        Attempt.local("store.create").with(AuditField.DETAIL, "store " + id), transaction -> id);
    return installation;
  }

  public Config config() {
    return config;
  }

  public Clock clock() {
    return clock;
  }

  public Store store() {
    return store;
  }

  public Recorder recorder() {
    return recorder;
  }

  public Keyring keyring() {
    return keyring;
  }

  public KeyService keys() {
    return new KeyService(keyring, recorder);
  }

  public CallerService callers() {
    return new CallerService(store, recorder);
  }

  public RegistryService registry() {
    return new RegistryService(recorder, config.oracle());
  }

  @Override
  public void close() {
    keyring.close();
    store.close();
  }
}
