package dev.quorate.server.internal.auth;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Blob;
import dev.quorate.server.internal.store.Row;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Tables;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which person holds which key. Each key is one person's until they are revoked or unlink it. After
 * that it can be brought to a new name, or else revoking someone would strand the accounts that
 * need their key.
 */
public record PersonKeys(Sql sql) {
  public static final int MAX_PER_PERSON = 8;

  /** A registered passkey. */
  public record Passkey(Row row) {
    public String credentialId() {
      return row.text("credential_id");
    }

    public WebAuthn.Credential credential() {
      return new WebAuthn.Credential(row.text("credential"), row.number("counter"));
    }

    public PersonKey key() {
      return new PersonKey(
          PersonKey.Kind.PASSKEY, Blob.fromHex(row.text("public_key")), row.text("rp_id"));
    }
  }

  /** The passkey first, and then the wallets from the oldest on. */
  public List<PersonKey> of(String name) {
    Stream<PersonKey> wallets =
        Tables.PERSON_KEY.by(sql, "name", name).stream()
            .filter(row -> kindOf(row) != PersonKey.Kind.PASSKEY)
            .sorted(Comparator.comparingLong(row -> row.number("linked_at_ms")))
            .map(row -> PersonKey.wallet(kindOf(row), Blob.fromHex(row.text("public_key"))));
    return Stream.concat(passkeyOf(name).map(Passkey::key).stream(), wallets).toList();
  }

  public Optional<Passkey> passkeyOf(String name) {
    Stream<Row> made =
        Tables.PERSON.find(sql, name).stream()
            .filter(row -> !Tables.PERSON_KEY.has(sql, row.text("public_key")));
    Stream<Row> brought =
        Tables.PERSON_KEY.by(sql, "name", name).stream()
            .flatMap(row -> Tables.PERSON.by(sql, "public_key", row.text("public_key")).stream());
    return Stream.concat(made, brought).findFirst().map(Passkey::new);
  }

  public Optional<Passkey> passkeyWithId(Blob credentialId) {
    return Tables.PERSON.by(sql, "credential_id", credentialId.toHex()).stream()
        .findFirst()
        .map(Passkey::new);
  }

  /** Empty if the key is unknown, or its holder has been revoked. */
  public Optional<String> holderOf(PersonKey key) {
    String publicKey = key.publicKey().toHex();
    return Tables.PERSON_KEY
        .find(sql, publicKey)
        .or(() -> Tables.PERSON.by(sql, "public_key", publicKey).stream().findFirst())
        .map(row -> row.text("name"))
        .filter(name -> CallerService.isActive(sql, name));
  }

  /** Registers a passkey that has just been made. */
  public void register(
      String name, Blob credentialId, String rpId, WebAuthn.Credential credential) {
    String publicKey = WebAuthn.compressedP256Key(credential).toHex();
    if (passkeyWithId(credentialId).isPresent()
        || !Tables.PERSON.by(sql, "public_key", publicKey).isEmpty()) {
      throw new Refusal(ErrorCode.ALREADY_EXISTS, "that passkey is somebody else's");
    }
    Tables.PERSON.put(
        sql, name, credentialId.toHex(), rpId, credential.data(), publicKey, credential.counter());
  }

  /** Gives a person a wallet, or a registered passkey, that nobody holds now. */
  public void link(String name, PersonKey key, long nowMs) {
    Optional<String> holder = holderOf(key);
    if (holder.isPresent()) {
      throw new Refusal(
          ErrorCode.ALREADY_EXISTS,
          "that key already belongs to " + holder.get() + ", and a key belongs to one person");
    }
    if (of(name).size() >= MAX_PER_PERSON) {
      throw Refusal.invalid("a person has at most " + MAX_PER_PERSON + " keys; unlink one first");
    }
    Tables.PERSON_KEY.put(sql, key.publicKey().toHex(), name, key.kind().name(), nowMs);
  }

  public void unlink(PersonKey wallet) {
    Tables.PERSON_KEY.delete(sql, wallet.publicKey().toHex());
  }

  public void count(Passkey passkey, long counter) {
    Tables.PERSON.save(sql, passkey.row().with("counter", counter));
  }

  private static PersonKey.Kind kindOf(Row row) {
    return PersonKey.Kind.valueOf(row.text("kind"));
  }
}
