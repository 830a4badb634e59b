package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import java.util.List;

/** Which keys this installation holds, and which keys, held or not, it has revoked. */
public final class KeyTable {
  private static final String USABLE =
      "SELECT pubkey, key_store, reference FROM signing_key k"
          + " WHERE NOT EXISTS (SELECT 1 FROM revoked_key r WHERE r.pubkey = k.pubkey)";

  private KeyTable() {}

  /** A held key as the listing shows it. */
  public record Listed(StoredKey key, String label, long createdAtMs, boolean revoked) {}

  public static List<Listed> list(Sql sql) {
    return sql.list(
        """
        SELECT k.pubkey, key_store, reference, label, created_at_ms, revoked_at_ms
        FROM signing_key k LEFT JOIN revoked_key r ON r.pubkey = k.pubkey
        ORDER BY created_at_ms, k.pubkey\
        """,
        row ->
            new Listed(
                read(row),
                row.text("label"),
                row.number("created_at_ms"),
                row.textOrNull("revoked_at_ms") != null));
  }

  /** Held and not revoked, sorted by key. */
  public static List<StoredKey> usable(Sql sql) {
    return sql.list(USABLE + " ORDER BY pubkey", KeyTable::read);
  }

  public static List<StoredKey> usableAmong(Sql sql, List<Ed25519PublicKey> keys) {
    return sql.listShared(
        USABLE + " AND pubkey IN (" + Sql.placeholders(keys.size()) + ") ORDER BY pubkey",
        KeyTable::read,
        keys.toArray());
  }

  public static List<Ed25519PublicKey> revokedAmong(Sql sql, List<Ed25519PublicKey> keys) {
    return sql.listShared(
        "SELECT pubkey FROM revoked_key WHERE pubkey IN (" + Sql.placeholders(keys.size()) + ")",
        row -> Ed25519PublicKey.fromHex(row.text("pubkey")),
        keys.toArray());
  }

  public static void requireNoneRevoked(Sql sql, List<Ed25519PublicKey> keys) {
    List<Ed25519PublicKey> revoked = keys.isEmpty() ? List.of() : revokedAmong(sql, keys);
    if (!revoked.isEmpty()) {
      throw new Refusal(
              ErrorCode.KEY_REVOKED,
              "key " + revoked.get(0) + " has been revoked, which is for ever; use a new key")
          .with(Refusal.CULPRIT, revoked.get(0));
    }
  }

  /** Refuses a key that is revoked, or not held here. */
  public static StoredKey requireUsable(Sql sql, Ed25519PublicKey key) {
    requireNoneRevoked(sql, List.of(key));
    return usableAmong(sql, List.of(key)).stream()
        .findFirst()
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.MISSING_KEY, "key " + key + " is not held here; see key list"));
  }

  public static void revoke(Sql sql, Ed25519PublicKey key, long nowMs) {
    sql.update(
        "INSERT INTO revoked_key (pubkey, revoked_at_ms) VALUES (?, ?) ON CONFLICT DO NOTHING",
        key,
        nowMs);
  }

  static boolean signsCheckpoints(Sql sql, Ed25519PublicKey key) {
    return sql.first("SELECT pubkey FROM checkpoint_key WHERE pubkey = ?", row -> true, key)
        .isPresent();
  }

  static boolean isHeld(Sql sql, Ed25519PublicKey key) {
    return sql.first("SELECT pubkey FROM signing_key WHERE pubkey = ?", row -> true, key)
        .isPresent();
  }

  static void add(Sql sql, StoredKey key, String label, long nowMs) {
    sql.update(
        "INSERT INTO signing_key (pubkey, key_store, reference, label, created_at_ms) VALUES (?, ?,"
            + " ?, ?, ?) ON CONFLICT DO NOTHING",
        key.publicKey(),
        key.store(),
        key.reference(),
        label,
        nowMs);
  }

  private static StoredKey read(Row row) {
    return new StoredKey(
        Ed25519PublicKey.fromHex(row.text("pubkey")), row.text("key_store"), row.text("reference"));
  }
}
