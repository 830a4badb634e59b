package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.quorum.Approval;
import dev.quorate.server.internal.store.Store;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The configured key stores, addressed by name. */
public final class Keyring implements AutoCloseable {
  private final Map<String, KeyStore> stores = new LinkedHashMap<>();

  public Keyring(List<KeyStore> stores) {
    stores.forEach(store -> this.stores.put(store.name(), store));
  }

  /** Call only once the replay guard and the audit row for this message are durable. */
  public Approval sign(StoredKey key, Message message) {
    return new Approval(key.publicKey(), holding(key).sign(key, message));
  }

  /** Refuses unless every key that may be asked to sign can do so. */
  public void requireReady(Store store) {
    store.read(KeyTable::usable).forEach(key -> holding(key).requireUsable(key));
  }

  /** With no name, the only one. */
  KeyStore choose(@Nullable String name) {
    KeyStore store =
        name == null && stores.size() == 1 ? stores.values().iterator().next() : stores.get(name);
    if (store == null) {
      throw Refusal.invalid("name one of the configured key stores: " + stores.keySet());
    }
    return store;
  }

  @Override
  public void close() {
    stores.values().forEach(KeyStore::close);
  }

  private KeyStore holding(StoredKey key) {
    KeyStore store = stores.get(key.store());
    if (store == null) {
      throw new Refusal(
          ErrorCode.KEY_STORE_UNAVAILABLE,
          "key %s needs the config section [keys.%s]".formatted(key.publicKey(), key.store()));
    }
    return store;
  }
}
