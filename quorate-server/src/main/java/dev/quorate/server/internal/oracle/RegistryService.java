package dev.quorate.server.internal.oracle;

import dev.quorate.client.oracle.internal.MarketJson;
import dev.quorate.client.oracle.internal.SignerSetJson;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519PublicKey;
import dev.quorate.core.oracle.Market;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSet;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.oracle.internal.Rotations;
import dev.quorate.core.oracle.internal.SequenceScope;
import dev.quorate.core.replay.SequenceMarks;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.keystore.GuessableKeys;
import dev.quorate.server.internal.keystore.KeyTable;
import dev.quorate.server.internal.keystore.KeyUse;
import dev.quorate.server.internal.keystore.KeyUses;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Changes to signer sets and markets. Each leaves an event in the audit log with the new record.
 */
public final class RegistryService {
  private final Recorder recorder;
  private final OracleSettings settings;

  public RegistryService(Recorder recorder, OracleSettings settings) {
    this.recorder = recorder;
    this.settings = settings;
  }

  public SignerSet createSet(Attempt attempt, SignerSet set) {
    return recorder.run(
        attempt,
        transaction -> {
          requireThreshold(set.quorum().threshold());
          enrol(transaction, set.quorum().keys());
          if (!new OracleTables(transaction).findSignerSet(set.id()).orElse(set).equals(set)) {
            throw new Refusal(
                ErrorCode.ALREADY_EXISTS,
                "signer set " + set.id() + " exists, and ids are never reused");
          }
          return publish(transaction, set);
        });
  }

  SignerSet amendSet(
      Attempt attempt, SignerSetId id, List<Ed25519PublicKey> added, int threshold, long delayMs) {
    return changeSet(
        attempt,
        id,
        (transaction, set) -> {
          requireThreshold(threshold);
          enrol(transaction, added);
          return Rotations.amend(set, added, threshold, afterTimelock(transaction, delayMs));
        });
  }

  SignerSet cancelAmendment(Attempt attempt, SignerSetId id) {
    return changeSet(attempt, id, (transaction, set) -> Rotations.cancelAmendment(set));
  }

  SignerSet deprecateSet(Attempt attempt, SignerSetId id) {
    return changeSet(
        attempt,
        id,
        (transaction, set) -> Rotations.deprecate(set, new OracleTables(transaction).markets()));
  }

  SignerSet rotateInEmergency(Attempt attempt, SignerSetId id, SignerSetId replacement) {
    return changeSet(
        attempt,
        id,
        (transaction, set) -> {
          OracleTables tables = new OracleTables(transaction);
          SignerSet voided = Rotations.compromise(set, tables.signerSet(replacement));
          for (Market market : tables.markets()) {
            if (!set.compromised()) {
              Rotations.requirePausedIfAffected(market, tables.signerSet(market.signerSet()), set);
            }
            if (Rotations.dependsOn(market, id)) {
              publish(transaction, Rotations.evacuate(market, id, replacement));
            }
          }
          set.quorum()
              .keys()
              .forEach(
                  key ->
                      KeyTable.revoke(
                          transaction.sql(), key, KeyTable.Reach.ORACLE, transaction.nowMs()));
          return voided;
        });
  }

  /** Raises the agent's and the ledger's floor. With no market, it holds for all of the set. */
  SequenceScope raiseFloor(
      Attempt attempt, SignerSetId id, Function<SignerSet, SequenceScope> scopeOf, U64 floor) {
    return recorder.run(
        attempt.with(AuditField.SEQUENCE, floor),
        transaction -> {
          OracleTables tables = new OracleTables(transaction);
          SignerSet set = tables.signerSet(id);
          SequenceScope scope = scopeOf.apply(set);
          SequenceTables sequences = tables.sequences();
          SequenceMarks allocated = sequences.marks(SequenceTables.Side.AGENT, scope);
          sequences.save(SequenceTables.Side.AGENT, scope, allocated.withFloorAtLeast(floor));
          SequenceMarks accepted = tables.marks(scope).withFloorAtLeast(floor);
          sequences.save(
              SequenceTables.Side.LEDGER,
              scope,
              set.replayGuard().slide(accepted, n -> tables.isUsed(scope, n)));
          return scope;
        });
  }

  public Market createMarket(Attempt attempt, Market draft) {
    return recorder.run(
        attempt.with(AuditField.MARKET_ID, draft.id()),
        transaction -> {
          OracleTables tables = new OracleTables(transaction);
          tables.signerSet(draft.signerSet()).requireActive();
          Market market = tables.findMarket(draft.id()).orElse(draft);
          if (market.epochWindowMs() != draft.epochWindowMs()
              || !market.rules().equals(draft.rules())
              || !market.signerSet().equals(draft.signerSet())) {
            throw new Refusal(
                ErrorCode.ALREADY_EXISTS, "market " + draft.id() + " exists with other settings");
          }
          return publish(transaction, market);
        });
  }

  public Market changeMarket(Attempt attempt, MarketId id, UnaryOperator<Market> change) {
    return recorder.run(
        attempt,
        transaction ->
            publish(transaction, change.apply(new OracleTables(transaction).market(id))));
  }

  Market rotateMarket(
      Attempt attempt, MarketId id, SignerSetId to, long delayMs, long transitionMs) {
    return recorder.run(
        attempt,
        transaction -> {
          OracleTables tables = new OracleTables(transaction);
          long activatesAtMs = afterTimelock(transaction, delayMs);
          return publish(
              transaction,
              Rotations.schedule(
                  tables.market(id), tables.signerSet(to), activatesAtMs, transitionMs));
        });
  }

  private SignerSet changeSet(
      Attempt attempt, SignerSetId id, BiFunction<Transaction, SignerSet, SignerSet> change) {
    return recorder.run(
        attempt,
        transaction ->
            publish(
                transaction,
                change.apply(transaction, new OracleTables(transaction).signerSet(id))));
  }

  private long afterTimelock(Transaction transaction, long delayMs) {
    return transaction.nowMs() + Math.max(delayMs, settings.rotationTimelockMs());
  }

  private void requireThreshold(long threshold) {
    if (threshold < settings.minThreshold()) {
      throw new Refusal(
          ErrorCode.INVALID_QUORUM,
          "min_signatures must be at least " + settings.minThreshold() + " on this server");
    }
  }

  private static void enrol(Transaction transaction, List<Ed25519PublicKey> keys) {
    KeyTable.requireNoneRevoked(transaction.sql(), keys);
    GuessableKeys.requireNoneIsNew(transaction.sql(), keys);
    KeyUses.claimAll(transaction.sql(), keys, KeyUse.ORACLE);
  }

  private static SignerSet publish(Transaction transaction, SignerSet set) {
    OracleTables tables = new OracleTables(transaction);
    transaction.announce(
        () -> RegistryNotices.ofSet(tables.findSignerSet(set.id()).orElse(set), set));
    tables.save(set);
    transaction.event(
        Map.of(
            AuditField.SIGNER_SET_ID,
            set.id(),
            AuditField.DETAIL,
            Json.compact(SignerSetJson.write(set))));
    return tables.signerSet(set.id());
  }

  private static Market publish(Transaction transaction, Market market) {
    OracleTables tables = new OracleTables(transaction);
    transaction.announce(
        () -> RegistryNotices.ofMarket(tables.findMarket(market.id()).orElse(market), market));
    tables.save(market);
    transaction.event(
        Map.of(
            AuditField.MARKET_ID,
            market.id(),
            AuditField.DETAIL,
            Json.compact(MarketJson.write(market))));
    return market.at(transaction.nowMs());
  }
}
