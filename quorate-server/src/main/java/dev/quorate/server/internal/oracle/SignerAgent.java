package dev.quorate.server.internal.oracle;

import dev.quorate.client.oracle.SignRequest;
import dev.quorate.client.oracle.SignResult;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.OracleMessage;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.internal.Allocation;
import dev.quorate.core.oracle.internal.SequenceScope;
import dev.quorate.core.replay.SequenceMarks;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.Keyring;
import dev.quorate.server.internal.keystore.StoredKey;
import dev.quorate.server.internal.store.Sql;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Binds a sequence to one message, durably and for ever, and only then signs. */
record SignerAgent(Recorder recorder, Keyring keyring, OracleSettings settings) {
  private record Cleared(OracleMessage message, List<StoredKey> keys) {}

  SignResult sign(Attempt attempt, SignRequest request) {
    Cleared cleared = recorder.run(attempt, transaction -> clear(transaction, request));
    // Should a key store fail now, the row that records the failure names the sequence.
    attempt.with(AuditField.SEQUENCE, cleared.message().sequence());
    return new SignResult(
        cleared.message(),
        cleared.keys().stream().map(key -> keyring.sign(key, cleared.message())).toList());
  }

  private Cleared clear(Transaction transaction, SignRequest request) {
    OracleTables tables = new OracleTables(transaction);
    SignerSet set = tables.signerSet(request.signerSet());
    set.requireActive();
    if (settings.ledger()) {
      Market market = tables.market(request.market());
      market.requireActive();
      // The set that a rotation will bring in may sign ahead of its activation.
      if (!market.refersTo(set.id())) {
        market.requireAccepts(set.id());
      }
    }
    List<StoredKey> keys = keysFor(transaction.sql(), set, request.key());
    SequenceScope scope = SequenceScope.of(set, request.market(), request.epoch());
    OracleMessage message = allocate(tables.sequences(), scope, request);
    transaction.onlySpends(SequenceFloors.counter(scope), message.sequence());
    for (StoredKey key : keys) {
      transaction.event(
          Map.of(AuditField.SEQUENCE, message.sequence(), AuditField.SIGNER_KEY, key.publicKey()));
    }
    return new Cleared(message, keys);
  }

  private static OracleMessage allocate(
      SequenceTables sequences, SequenceScope scope, SignRequest request) {
    SequenceMarks marks = sequences.marks(SequenceTables.Side.AGENT, scope);
    U64 sequence = request.sequence();
    if (sequence == null) {
      Optional<OracleMessage> reserved = sequences.reservedFor(request);
      if (reserved.isPresent()) {
        return reserved.get();
      }
      sequence = Allocation.reserveNext(marks);
    } else {
      Optional<OracleMessage> bound = sequences.boundTo(scope, sequence);
      if (bound.isPresent()) {
        if (!bound.get().equals(request.messageAt(sequence))) {
          throw Allocation.boundToAnother(sequence, marks);
        }
        return bound.get();
      }
      Allocation.requireClaimable(sequence, marks);
    }
    OracleMessage message = request.messageAt(sequence);
    sequences.bind(scope, message, marks);
    return message;
  }

  private static List<StoredKey> keysFor(
      Sql sql, SignerSet set, @Nullable Ed25519PublicKey wanted) {
    List<Ed25519PublicKey> candidates = set.quorum().keys();
    if (wanted != null) {
      if (!candidates.contains(wanted)) {
        throw new Refusal(
            ErrorCode.MISSING_KEY, "key " + wanted + " is not in signer set " + set.id());
      }
      candidates = List.of(wanted);
      KeyTable.requireNoneRevoked(sql, candidates);
    }
    List<StoredKey> keys = KeyTable.usableAmong(sql, candidates);
    if (keys.isEmpty()) {
      throw new Refusal(
          ErrorCode.MISSING_KEY,
          wanted == null
              ? "this agent holds no unrevoked key of signer set " + set.id()
              : "this agent does not hold key " + wanted);
    }
    return keys;
  }
}
