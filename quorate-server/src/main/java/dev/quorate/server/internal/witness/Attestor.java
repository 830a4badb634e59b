package dev.quorate.server.internal.witness;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Watermarks;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compares a store with its witness, and signs new checkpoints. */
public final class Attestor {
  private static final String HOW_TO_RESTORE =
      "Nothing is signed until quorate restore has raised the floors";

  private final Witness witness;
  private final Keyring keyring;
  private final List<Watermarks> watermarks;
  private final Clock clock;

  private record Signer(String storeId, StoredKey key) {}

  public Attestor(Witness witness, Keyring keyring, List<Watermarks> watermarks, Clock clock) {
    this.witness = witness;
    this.keyring = keyring;
    this.watermarks = List.copyOf(watermarks);
    this.clock = clock;
  }

  /** Gives a new store the key that signs its checkpoints and nothing else. */
  public static int enrol(Sql sql, StoredKey key) {
    return sql.update(
        "INSERT INTO checkpoint_key (pubkey, key_store, reference) VALUES (?, ?, ?)",
        key.publicKey(),
        key.store(),
        key.reference());
  }

  public static StoredKey checkpointKey(Sql sql) {
    return signer(sql).key();
  }

  /**
   * What the witness holds. Read it before the snapshot that it is compared with, or under the
   * write lock.
   */
  public Optional<SignedCheckpoint> fetch() {
    return askWitness(witness::latest);
  }

  /** Refuses unless this store signed the checkpoint and still holds the row that it ends in. */
  public static Checkpoint requireNotBehind(Sql sql, Optional<SignedCheckpoint> witnessed) {
    Checkpoint checkpoint = requireOwn(sql, witnessed);
    if (!AuditLog.contains(sql, checkpoint.head())) {
      throw new Refusal(
          ErrorCode.STORE_BEHIND_WITNESS,
          "the store is behind its witness: it lacks audit row %d as checkpointed at %s. An older copy was put back, or the log's tail was cut off. %s"
              .formatted(
                  checkpoint.head().position(),
                  Instant.ofEpochMilli(checkpoint.timeMs()),
                  HOW_TO_RESTORE));
    }
    return checkpoint;
  }

  static Checkpoint requireOwn(Sql sql, Optional<SignedCheckpoint> witnessed) {
    SignedCheckpoint signed =
        witnessed.orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.STORE_BEHIND_WITNESS,
                    "the witness holds no checkpoint, so a rollback cannot be ruled out. Bring the"
                        + " witness back; if it is lost for good, run quorate restore"
                        + " --new-witness"));
    Signer own = signer(sql);
    if (!signed.checkpoint().storeId().equals(own.storeId())
        || !signed.approval().key().equals(own.key().publicKey())) {
      throw new Refusal(
          ErrorCode.STORE_BEHIND_WITNESS,
          "the witness holds the checkpoint of another store; check [store] and [witness] in the"
              + " config");
    }
    return signed.checkpoint();
  }

  /**
   * Call in a transaction that has changed nothing of the log, so that only committed rows are
   * vouched for.
   */
  Checkpoint attest(Sql sql, @Nullable Checkpoint last, Map<String, U64> reservations) {
    Signer signer = signer(sql);
    Map<String, U64> reached = new TreeMap<>();
    watermarks.forEach(
        marks ->
            marks.read(sql).forEach((name, value) -> reached.put(marks.prefix() + name, value)));
    Checkpoint next =
        new Checkpoint(
            signer.storeId(),
            last == null ? 1 : last.number() + 1,
            clock.millis(),
            AuditLog.head(sql),
            last == null ? reached : Checkpoint.highestOf(last.floors(), reached),
            reservations);
    SignedCheckpoint signed = new SignedCheckpoint(next, keyring.sign(signer.key(), next));
    return askWitness(
        () -> {
          witness.advance(signed);
          return next;
        });
  }

  /** Raises the store to the marks, and writes down that it did. */
  void raise(Sql sql, Map<String, U64> marks, Attempt attempt) {
    marks.forEach(
        (name, value) -> {
          Watermarks owner =
              watermarks.stream()
                  .filter(each -> name.startsWith(each.prefix()))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new Refusal(
                              ErrorCode.INVALID_STATE,
                              "the witness holds a mark from a newer Quorate: " + name));
          owner.raise(sql, name.substring(owner.prefix().length()), value, clock.millis());
        });
    AuditLog.appendEvent(sql, clock.millis(), attempt);
  }

  /** Unlocks the key, which is slow, before the write lock is taken. */
  void prepareKey(Store store) {
    keyring.requireUsable(store.read(Attestor::checkpointKey));
  }

  private static Signer signer(Sql sql) {
    return sql.first(
            "SELECT id, pubkey, key_store, reference FROM store_identity, checkpoint_key",
            row ->
                new Signer(
                    row.text("id"),
                    new StoredKey(
                        Ed25519PublicKey.fromHex(row.text("pubkey")),
                        row.text("key_store"),
                        row.text("reference"))))
        .orElseThrow(
            () ->
                new Refusal(
                    ErrorCode.STORE_BEHIND_WITNESS,
                    "the store has lost its checkpoint key; restore it from a backup"));
  }

  private static <T> T askWitness(Supplier<T> call) {
    try {
      return call.get();
    } catch (Refusal | UncheckedIOException e) {
      throw new Refusal(
          ErrorCode.WITNESS_UNAVAILABLE,
          "the witness cannot be used. A change may be stored but is not confirmed; try again",
          e);
    }
  }
}
