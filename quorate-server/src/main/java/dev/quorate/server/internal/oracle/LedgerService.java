package dev.quorate.server.internal.oracle;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.U64;
import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.oracle.Bundle;
import dev.quorate.core.oracle.Epoch;
import dev.quorate.core.oracle.MarketId;
import dev.quorate.core.oracle.SignerSetId;
import dev.quorate.core.oracle.internal.EpochRules;
import dev.quorate.core.quorum.Approval;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.Recorder;
import dev.quorate.server.internal.audit.Transaction;
import dev.quorate.server.internal.auth.Caller;
import java.util.List;
import java.util.Map;

/** Runs each of the core's epoch rules in one audited transaction. */
record LedgerService(Recorder recorder) {
  @FunctionalInterface
  private interface Step {
    Epoch apply(EpochRules rules, Epoch epoch, Transaction transaction);
  }

  Epoch open(Attempt attempt, MarketId market, U64 id) {
    return run(attempt, market, id, (rules, epoch, transaction) -> rules.open(epoch));
  }

  Epoch commit(
      Attempt attempt, MarketId market, U64 id, Bytes32 commitHash, SignerSetId set, U64 sequence) {
    attempt.with(AuditField.DETAIL, "commit_hash " + commitHash);
    return run(
        attempt,
        market,
        id,
        (rules, epoch, transaction) -> rules.commit(epoch, commitHash, set, sequence));
  }

  Epoch reveal(Attempt attempt, MarketId market, U64 id, Bytes32 salt, Bundle bundle) {
    attempt
        .with(AuditField.BUNDLE_HASH, bundle.content().hash())
        .with(AuditField.SIGNER_SET_ID, bundle.signerSet())
        .with(AuditField.SEQUENCE, bundle.sequence());
    return run(
        attempt,
        market,
        id,
        (rules, epoch, transaction) -> {
          for (Approval approval : Approval.canonical(bundle.approvals())) {
            transaction.event(Map.of(AuditField.SIGNER_KEY, approval.key()));
          }
          return rules.reveal(epoch, salt, bundle, new SequenceTables(transaction.sql())::accept);
        });
  }

  Epoch finalizeEpoch(Attempt attempt, Caller caller, MarketId market, U64 id) {
    return run(
        attempt,
        market,
        id,
        (rules, epoch, transaction) -> {
          if (!rules.market().rules().openFinalize()) {
            caller.requireAnyOf(OracleRoutes.AUTHORITY);
          }
          Epoch finalized = rules.finalizeEpoch(epoch);
          Epoch.Finalization result = requireNonNull(finalized.finalization());
          transaction.event(
              Map.of(
                  AuditField.BUNDLE_HASH, result.bundleHash(),
                  AuditField.SIGNER_SET_ID, result.signerSet(),
                  AuditField.SEQUENCE, result.sequence()));
          return finalized;
        });
  }

  private Epoch run(Attempt attempt, MarketId market, U64 id, Step step) {
    return recorder.run(
        attempt,
        transaction -> {
          OracleTables tables = new OracleTables(transaction);
          EpochRules rules = new EpochRules(tables.market(market), tables, transaction.nowMs());
          Epoch before =
              tables.findEpoch(market, id).orElse(new Epoch(market, id, List.of(), null));
          Epoch after = step.apply(rules, before, transaction);
          tables.save(after);
          return after;
        });
  }
}
