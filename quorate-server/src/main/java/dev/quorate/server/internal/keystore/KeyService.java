package dev.quorate.server.internal.keystore;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519PrivateKey;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.quorum.Approval;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.store.Sql;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Generating, importing, adopting and revoking keys. These are local commands: no route reaches
 * them.
 */
public final class KeyService {
  private static final int MAX_LABEL = 100;
  private static final Pattern LABEL =
      Pattern.compile("[^\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]{0," + MAX_LABEL + "}");

  private final Keyring keyring;
  private final Recorder recorder;

  public KeyService(Keyring keyring, Recorder recorder) {
    this.keyring = keyring;
    this.recorder = recorder;
  }

  public StoredKey generate(@Nullable String storeName, String label) {
    return add("key.generate", label, () -> keyring.choose(storeName).generate());
  }

  public StoredKey importKey(@Nullable String storeName, Ed25519PrivateKey key, String label) {
    return add("key.import", label, () -> keyring.choose(storeName).importKey(key));
  }

  /** Puts a key on record that was made in a token or in KMS by other means. */
  public StoredKey adopt(@Nullable String storeName, String reference, String label) {
    return add(
        "key.adopt",
        label,
        () -> {
          StoredKey key = keyring.choose(storeName).adopt(reference);
          keyring.requireUsable(key);
          return key;
        });
  }

  /**
   * From now on this installation neither signs with the key nor counts its signatures.
   *
   * @param heldElsewhere required for a key that is not held here, so that a typo cannot pass
   */
  public Ed25519PublicKey revoke(Ed25519PublicKey key, boolean heldElsewhere) {
    return recorder.run(
        Attempt.local("key.revoke").with(AuditField.SIGNER_KEY, key),
        transaction -> {
          if (!heldElsewhere && KeyTable.findHeld(transaction.sql(), key).isEmpty()) {
            throw new Refusal(
                ErrorCode.MISSING_KEY,
                "key "
                    + key
                    + " is not held here; to stop counting its signatures, add --held-elsewhere");
          }
          requireRevocable(KeyUses.of(transaction.sql(), key));
          if (!KeyTable.revokedEverywhere(transaction.sql()).contains(key)) {
            transaction.announce(
                Notice.of(
                    NoticeType.KEY_REVOKED,
                    "Key " + key + " was revoked.",
                    Json.object().put("key", key.toHex())));
          }
          KeyTable.revoke(transaction.sql(), key, KeyTable.Reach.EVERYWHERE, transaction.nowMs());
          return key;
        });
  }

  /**
   * Revokes a held key, and then has its store disable it, so that it signs for nobody who has the
   * store's credentials. The revocation stands even if the store refuses.
   *
   * @return for the operator, what was done and what is left to do
   */
  public String revokeAndDisable(Ed25519PublicKey key) {
    revoke(key, false);
    Attempt attempt = Attempt.local("key.disable").with(AuditField.SIGNER_KEY, key);
    StoredKey held =
        recorder.run(
            attempt, transaction -> KeyTable.findHeld(transaction.sql(), key).orElseThrow());
    try {
      return keyring.disable(held);
    } catch (Refusal failure) {
      recorder.refuse(attempt, failure);
      throw failure.in("the key is revoked, but not disabled");
    }
  }

  /** Signs for a local mint command, once that is on record. */
  public Approval signForMinting(Attempt attempt, Ed25519PublicKey key, Message message) {
    StoredKey held =
        recorder.run(
            attempt.with(AuditField.SIGNER_KEY, key),
            transaction -> {
              StoredKey usable = KeyTable.requireUsable(transaction.sql(), key);
              KeyUses.claim(transaction.sql(), key, KeyUse.MINTING);
              return usable;
            });
    try {
      return keyring.sign(held, message);
    } catch (Refusal failure) {
      recorder.refuse(attempt, failure);
      throw failure;
    }
  }

  private StoredKey add(String action, String label, Supplier<StoredKey> create) {
    if (!LABEL.matcher(label).matches()) {
      throw Refusal.invalid("a label is one line of at most " + MAX_LABEL + " visible characters");
    }
    StoredKey key = create.get();
    return recorder.run(
        Attempt.local(action)
            .with(AuditField.SIGNER_KEY, key.publicKey())
            .with(AuditField.DETAIL, "key store " + key.store()),
        transaction -> {
          KeyTable.requireNoneRevoked(transaction.sql(), List.of(key.publicKey()));
          requireNotHeldElsewhere(transaction.sql(), key);
          if (KeyUses.of(transaction.sql(), key.publicKey()).contains(KeyUse.CHECKPOINTS)) {
            throw Refusal.invalid("that is the checkpoint key, which signs nothing else");
          }
          KeyTable.add(transaction.sql(), key, label, transaction.nowMs());
          return key;
        });
  }

  /** These two sign by other rules, so reporting success would mislead. */
  private static void requireRevocable(Set<KeyUse> uses) {
    if (uses.equals(Set.of(KeyUse.WALLET))) {
      throw Refusal.invalid(
          "that is a user's wallet key; have the user retire it, or disable the user's passkeys");
    }
    if (uses.equals(Set.of(KeyUse.CHECKPOINTS))) {
      throw Refusal.invalid("that is the checkpoint key, which cannot be revoked");
    }
  }

  /** A key has one place on record, so reporting success for a second one would mislead. */
  private void requireNotHeldElsewhere(Sql sql, StoredKey key) {
    for (StoredKey held : KeyTable.usableAmong(sql, List.of(key.publicKey()))) {
      if (!keyring.choose(key.store()).isSamePlace(held, key)) {
        throw new Refusal(
            ErrorCode.ALREADY_EXISTS,
            "key %s is already held in [keys.%s] as %s"
                .formatted(held.publicKey(), held.store(), held.reference()));
      }
    }
  }
}
