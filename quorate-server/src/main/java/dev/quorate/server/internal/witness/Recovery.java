package dev.quorate.server.internal.witness;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.audit.AuditVerifier;
import dev.quorate.server.internal.audit.Notary;
import dev.quorate.server.internal.notice.Notice;
import dev.quorate.server.internal.notice.NoticeType;
import dev.quorate.server.internal.notice.Outbox;
import dev.quorate.server.internal.store.KeptRecords;
import dev.quorate.server.internal.store.Progress;
import dev.quorate.server.internal.store.Sql;
import dev.quorate.server.internal.store.Store;
import dev.quorate.server.internal.store.Table;
import dev.quorate.server.internal.store.TableScan;
import dev.quorate.server.internal.store.Tables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Accepts a store that is behind its witness, without giving up any promise that the witness saw.
 */
public record Recovery(Store store, Attestor attestor, Outbox outbox) {
  public static final String ACTION = "store.restore";

  /** What a restore may believe without a seal that the witness has accepted. */
  public enum Trust {
    NOTHING,
    /**
     * A store from before sealing, if the operator names it as a backup or gives up its witness.
     */
    OLD_BACKUP,
    /** The records as they are, whatever the seal says. */
    RECORDS
  }

  /**
   * What a restore did.
   *
   * @param rowsKept the length of the audit log that was found
   * @param rowsWitnessed the length that the witness had seen
   * @param raised the marks that the store was raised to
   * @param broughtBack how many records were replaced by the witness's, for each table
   * @param witnessKeptRecords false if the witness is new, or has never seen this store sealed
   * @param takenOnTrust whether the rows were sealed anew, unchecked
   */
  public record Report(
      long rowsKept,
      long rowsWitnessed,
      boolean rowsLost,
      Map<String, U64> raised,
      Map<String, Integer> broughtBack,
      boolean witnessKeptRecords,
      boolean takenOnTrust) {}

  /** The checkpoint to restore to, unless the witness is new. */
  private record Plan(Optional<Checkpoint> last, boolean onTrust) {
    Optional<U64> sealId() {
      return last.flatMap(SealMarks::idIn);
    }

    Map<String, U64> marks() {
      return last.map(seen -> Checkpoint.highestOf(seen.floors(), seen.reservations()))
          .orElse(Map.of());
    }

    AuditLog.Head head() {
      return last.map(Checkpoint::head).orElse(AuditLog.Head.EMPTY);
    }
  }

  /** Refuses what a restore would, and changes nothing. Returns whether it would need the trust. */
  public boolean inspect(boolean newWitness, Trust trust) {
    Plan plan = plan(newWitness, trust);
    return store.read(
        sql -> {
          readBack(sql, plan, record -> {});
          return plan.onTrust();
        });
  }

  public Report restore(boolean newWitness, Trust trust) {
    Plan plan = plan(newWitness, trust);
    Restored restored = store.writeAlone(sql -> apply(sql, plan));
    // Numbering on from the checkpoint that was read makes this fail if another has come since. The
    // reservations become floors there, since the store may not know the sets that they belong to.
    Optional<Checkpoint> spent =
        plan.last()
            .map(
                seen ->
                    new Checkpoint(
                        seen.storeId(),
                        seen.number(),
                        seen.timeMs(),
                        seen.head(),
                        plan.marks(),
                        Map.of()));
    store.writeAlone(
        sql -> {
          if (!AuditLog.contains(sql, restored.row())) {
            throw Notary.lostCommit();
          }
          return attestor.attest(sql, spent.orElse(null), Map.of());
        });
    return restored.report();
  }

  private record Restored(Report report, AuditLog.Head row) {}

  private Plan plan(boolean newWitness, Trust trust) {
    Optional<SignedCheckpoint> witnessed = attestor.fetch();
    if (newWitness && witnessed.isPresent()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE, "the witness still holds a checkpoint; leave out --new-witness");
    }
    attestor.key().prepare();
    Optional<Checkpoint> last =
        newWitness ? Optional.empty() : Optional.of(attestor.requireOwn(witnessed));
    return store.read(
        sql -> {
          AuditVerifier.verifyRows(sql, Progress.UNWATCHED);
          if (trust == Trust.RECORDS) {
            return new Plan(last, true);
          }
          store.seal().bypassCache(sql);
          new TableScan(sql).verifyAll();
          AuditLog.requireLastRowSealed(sql);
          if (trust == Trust.OLD_BACKUP && !wasWitnessed(sql) && !hasKnownSeal(sql, last)) {
            return new Plan(last, true);
          }
          requireKnownSeal(sql, last);
          return new Plan(last, false);
        });
  }

  private Restored apply(Sql sql, Plan plan) {
    if (plan.onTrust()) {
      if (plan.sealId().isPresent()) {
        new TableScan(sql).dropWhatNeedsNoTrust();
      }
      attestor.sealOnTrust(sql, store.seal(), plan.sealId());
    } else {
      requireKnownSeal(sql, plan.last());
    }
    Map<String, U64> marks = plan.last().isPresent() ? plan.marks() : attestor.floors().guess(sql);
    long rowsKept = AuditLog.resumeAtLastRow(sql).position();
    if (mayLackChanges(sql, plan)) {
      attestor.floors().discountUnwitnessed(sql, marks);
    }
    attestor.floors().showCopy(sql, marks, attestor.nowMs());
    Map<String, Integer> broughtBack = new TreeMap<>();
    KeptRecords records = new KeptRecords(sql);
    readBack(
        sql,
        plan,
        record -> {
          if (records.bringBack(record)) {
            broughtBack.merge(record.get("table").asText(), 1, Integer::sum);
          }
        });
    if (plan.onTrust() && plan.sealId().isPresent()) {
      attestor.floors().distrustCopy(sql, attestor.nowMs());
    }
    if (plan.last().isEmpty()) {
      new TableScan(sql).keepAll();
    }
    // The copy's events may have been overtaken by what was lost, or be forged if it is on trust.
    for (Table table : List.of(Tables.ONE_SHOT, Tables.WEBHOOK_QUEUE, Tables.WEBHOOK_DELIVERY)) {
      new TableScan(sql).forEach(table, row -> table.deleteRow(sql, row));
    }
    sql.update("DELETE FROM rate_limit");
    Report report =
        new Report(
            rowsKept,
            plan.head().position(),
            !AuditLog.hasRow(sql, plan.head()) || (!plan.onTrust() && mayLackChanges(sql, plan)),
            ofUses(marks),
            broughtBack,
            plan.sealId().isPresent(),
            plan.onTrust());
    attestor.raise(
        sql, marks, Attempt.local(ACTION).with(AuditField.DETAIL, describe(report, plan)));
    outbox.add(sql, attestor.nowMs(), () -> List.of(noticeOf(report)));
    // Should the checkpoint fail, a second try must not make up for the same loss again.
    attestor.floors().noteWitnessed(sql, Checkpoint.highestOf(marks, attestor.floors().read(sql)));
    return new Restored(report, AuditLog.head(sql));
  }

  /** Offers each record that changed after the last checkpoint that this copy knows of. */
  private void readBack(Sql sql, Plan plan, Consumer<JsonNode> reader) {
    if (mayLackChanges(sql, plan)) {
      U64 known =
          plan.onTrust()
              ? U64.ZERO
              : SealMarks.lastWitnessed(sql, RecordPages.LAST).orElse(U64.ZERO);
      attestor
          .pages()
          .readBack(plan.marks().getOrDefault(RecordPages.LAST, U64.ZERO), known, reader);
    }
  }

  /** False also where the witness has never seen a seal, and so has nothing but floors. */
  private static boolean mayLackChanges(Sql sql, Plan plan) {
    return plan.sealId().isPresent()
        && (plan.onTrust() || !AuditLog.hasPassed(sql.seal(), plan.head()));
  }

  private static void requireKnownSeal(Sql sql, Optional<Checkpoint> last) {
    if (!hasKnownSeal(sql, last)) {
      throw new Refusal(
          ErrorCode.STORE_TAMPERED,
          "the store has no seal that its witness has accepted, so its records may have been"
              + " edited. Restore a backup with --from, or see --trust-records in"
              + " docs/operations/recovery.md");
    }
  }

  private static boolean hasKnownSeal(Sql sql, Optional<Checkpoint> last) {
    return last.isEmpty()
        ? wasWitnessed(sql)
        : SealMarks.idIn(last.get()).map(id -> SealMarks.hasId(sql.seal(), id)).orElse(true);
  }

  private static boolean wasWitnessed(Sql sql) {
    return SealMarks.lastWitnessed(sql, SealMarks.ID).isPresent();
  }

  private static Map<String, U64> ofUses(Map<String, U64> marks) {
    Map<String, U64> shown = new TreeMap<>(marks);
    shown.keySet().removeAll(Set.of(SealMarks.ID, RecordPages.LAST));
    return shown;
  }

  private static Notice noticeOf(Report report) {
    return Notice.of(
        NoticeType.STORE_RESTORED,
        "The store was restored. Some events may never arrive, and earlier ones may no longer"
            + " hold.",
        Json.object().put("rows_lost", report.rowsLost()));
  }

  private static String describe(Report report, Plan plan) {
    if (plan.last().isEmpty()) {
      return "the witness was lost; the %d rows before this one were taken on trust"
          .formatted(report.rowsKept());
    }
    return "%s: the log had %d rows, and the witness had seen %d ending in %s%s%s"
        .formatted(
            report.rowsLost() ? "rows were lost" : "no checkpointed row was lost",
            report.rowsKept(),
            plan.head().position(),
            plan.head().hash(),
            report.broughtBack().isEmpty() ? "" : "; brought back " + report.broughtBack(),
            report.takenOnTrust() ? "; the records were sealed anew, on trust" : "");
  }
}
