package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Tables;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds a key whose seed is a public key, which comes of giving the wrong file: anyone can sign
 * with it. Only a key that is new here is refused, so that one in use can still be moved away from.
 */
public final class GuessableKeys {
  private GuessableKeys() {}

  public static Ed25519PublicKey requireSecret(Sql sql, Ed25519PublicKey key) {
    requireNoneIsNew(sql, List.of(key));
    return key;
  }

  /** Against every public key that the server holds, has revoked, or has in a quorum. */
  public static void requireNoneIsNew(Sql sql, Collection<Ed25519PublicKey> keys) {
    List<Ed25519PublicKey> fresh =
        keys.stream()
            .filter(key -> !Tables.SIGNING_KEY.has(sql, key) && KeyUses.of(sql, key).isEmpty())
            .toList();
    if (!fresh.isEmpty()) {
      requireNone(fresh, Stream.concat(keys.stream(), known(sql)).toList());
    }
  }

  public static void requireNone(
      Collection<Ed25519PublicKey> keys, Collection<Ed25519PublicKey> known) {
    for (Ed25519PublicKey seed : known) {
      Ed25519PublicKey made = madeFrom(seed);
      if (keys.contains(made)) {
        throw new Refusal(
                ErrorCode.INVALID_KEY,
                "key %s was made from the public key %s, taken for a private one, so anyone could sign with it; use the private key's file"
                    .formatted(made, seed))
            .with(Refusal.CULPRIT, made);
      }
    }
  }

  private static Ed25519PublicKey madeFrom(Ed25519PublicKey seed) {
    try (Ed25519PrivateKey key = Ed25519PrivateKey.fromSeed(SecretBytes.consume(seed.toBytes()))) {
      return key.publicKey();
    }
  }

  private static Stream<Ed25519PublicKey> known(Sql sql) {
    Stream<String> listed =
        Stream.of(Tables.SIGNING_KEY, Tables.CHECKPOINT_KEY, Tables.KEY_USE, Tables.REVOKED_KEY)
            .flatMap(table -> table.all(sql).stream())
            .map(row -> row.text("pubkey"));
    Stream<String> signers =
        Tables.ACCOUNT.all(sql).stream()
            .flatMap(row -> Json.parse(row.text("record")).findValuesAsText("public_key").stream());
    return Stream.concat(listed, signers)
        .filter(hex -> hex.length() == 2 * Ed25519PublicKey.LENGTH)
        .distinct()
        .map(Ed25519PublicKey::fromHex);
  }
}
