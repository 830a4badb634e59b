package dev.quorate.server.internal.keystore;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Watermarks;
import java.util.Map;
import java.util.stream.Collectors;

/** A restore never brings a revoked key back. */
public final class RevokedKeys implements Watermarks {
  @Override
  public String prefix() {
    return "revoked-key/";
  }

  @Override
  public Map<String, U64> read(Sql sql) {
    return sql.list("SELECT pubkey FROM revoked_key", row -> row.text("pubkey")).stream()
        .collect(Collectors.toMap(key -> key, key -> U64.of(1)));
  }

  @Override
  public void raise(Sql sql, String name, U64 value, long nowMs) {
    KeyTable.revoke(sql, Ed25519PublicKey.fromHex(name), nowMs);
  }
}
