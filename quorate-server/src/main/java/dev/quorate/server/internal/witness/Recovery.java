package dev.quorate.server.internal.witness;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.U64;
import dev.quorate.server.internal.audit.Attempt;
import dev.quorate.server.internal.audit.AuditField;
import dev.quorate.server.internal.audit.AuditLog;
import dev.quorate.server.internal.audit.AuditVerifier;
import dev.quorate.server.internal.store.Progress;
import dev.quorate.server.internal.store.Schema;
import dev.quorate.server.internal.store.Store;
import java.util.Map;
import java.util.Optional;

/**
 * Accepts a store that is behind its witness, without giving up any promise that the witness saw.
 */
public record Recovery(Store store, Attestor attestor) {
  public static final String ACTION = "store.restore";

  /**
   * What a restore did.
   *
   * @param rowsKept the length of the audit log that was found
   * @param rowsWitnessed the length that the witness had seen
   * @param raised the marks that the store was raised to
   */
  public record Report(
      long rowsKept, long rowsWitnessed, boolean rowsLost, Map<String, U64> raised) {}

  /** Refuses a store that a restore would refuse, and changes nothing. */
  public Optional<Checkpoint> inspect(boolean newWitness) {
    Optional<SignedCheckpoint> witnessed = attestor.fetch();
    if (newWitness && witnessed.isPresent()) {
      throw new Refusal(
          ErrorCode.INVALID_STATE, "the witness still holds a checkpoint; leave out --new-witness");
    }
    attestor.prepareKey(store);
    return store.read(
        sql -> {
          AuditVerifier.verifyRows(sql, Progress.UNWATCHED);
          return newWitness ? Optional.empty() : Optional.of(Attestor.requireOwn(sql, witnessed));
        });
  }

  public Report restore(boolean newWitness) {
    Optional<Checkpoint> last = inspect(newWitness);
    Map<String, U64> marks =
        last.map(seen -> Checkpoint.highestOf(seen.floors(), seen.reservations())).orElse(Map.of());
    AuditLog.Head witnessed = last.map(Checkpoint::head).orElse(AuditLog.Head.EMPTY);
    Report report =
        store.writeAlone(
            sql -> {
              Report found =
                  new Report(
                      AuditLog.resumeAtLastRow(sql).position(),
                      witnessed.position(),
                      !AuditLog.contains(sql, witnessed),
                      marks);
              // A reservation may be void in the witness by now, and so must not be relied on.
              Schema.ONE_SHOT_TABLES.forEach(table -> sql.update("DELETE FROM " + table));
              attestor.raise(
                  sql,
                  marks,
                  Attempt.local(ACTION)
                      .with(AuditField.DETAIL, describe(found, witnessed, newWitness)));
              return found;
            });
    // Numbering on from the checkpoint that was read makes this fail if another has come since. The
    // reservations become floors there, since the store may not know the sets that they belong to.
    Optional<Checkpoint> spent =
        last.map(
            seen ->
                new Checkpoint(
                    seen.storeId(), seen.number(), seen.timeMs(), seen.head(), marks, Map.of()));
    store.writeAlone(sql -> attestor.attest(sql, spent.orElse(null), Map.of()));
    return report;
  }

  private static String describe(Report report, AuditLog.Head witnessed, boolean newWitness) {
    if (newWitness) {
      return "the witness was lost; the %d rows before this one were taken on trust"
          .formatted(report.rowsKept());
    }
    return "%s: the log had %d rows, and the witness had seen %d ending in %s"
        .formatted(
            report.rowsLost() ? "rows were lost" : "no checkpointed row was lost",
            report.rowsKept(),
            witnessed.position(),
            witnessed.hash());
  }
}
