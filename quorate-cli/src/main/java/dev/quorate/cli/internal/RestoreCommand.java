package dev.quorate.cli.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quorate.io.internal.Json;
import dev.quorate.server.internal.setup.Backups;
import dev.quorate.server.internal.witness.Recovery;
import java.nio.file.Path;
import java.time.Clock;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "restore",
    description =
        "Accept an older store: raise its floors to the witness's, so that nothing is signed"
            + " twice.")
final class RestoreCommand implements Runnable {
  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Put this backup in place first (default: accept the store that is there).")
  private @Nullable Path backup;

  @Option(
      names = "--new-witness",
      description = "The witness is lost: take the store on trust, and start a new witness.")
  private boolean newWitness;

  @Option(
      names = "--trust-records",
      description =
          "The seal is broken or missing, and no good backup is left: seal the records as they"
              + " are.")
  private boolean trustRecords;

  @Mixin private Local local;
  @Mixin private Output out;

  @Override
  public void run() {
    Backups backups = new Backups(local.config(), Clock.systemUTC());
    Recovery.Report report = restore(backups);
    ObjectNode json =
        Json.object()
            .put("audit_rows", Long.toString(report.rowsKept()))
            .put("witnessed_rows", Long.toString(report.rowsWitnessed()))
            .put("rows_lost", report.rowsLost())
            .put("taken_on_trust", report.takenOnTrust());
    ObjectNode raised = json.putObject("raised");
    StringJoiner text = new StringJoiner("\n");
    text.add(
        "Restored. The audit log had %d rows; the witness had seen %d."
            .formatted(report.rowsKept(), report.rowsWitnessed()));
    report
        .raised()
        .forEach(
            (name, value) -> {
              raised.put(name, value.toString());
              text.add("  " + name + " = " + value);
            });
    ObjectNode broughtBack = json.putObject("brought_back");
    report
        .broughtBack()
        .forEach(
            (table, count) -> {
              broughtBack.put(table, count);
              text.add("  %s: %d brought back from the witness".formatted(table, count));
            });
    out.result(json, text.toString());
    warn(report);
  }

  private void warn(Recovery.Report report) {
    if (report.takenOnTrust()) {
      out.note(
          "These records had no seal that the witness knew, and were taken on trust. A store has"
              + " none only if it is from before the store was first sealed.");
    }
    if (newWitness) {
      out.note(
          "With no witness, no sequence was skipped and no record was brought back. Accounts' open"
              + " transactions are stale. If this store may be old, check every account's signers"
              + " and rotate to new keys before it signs.");
    } else if (report.rowsLost() && report.witnessKeptRecords()) {
      out.note(
          "Signers, policies, sets, markets, keys and callers are the latest. Epochs, proposals and"
              + " log-ins since this copy are gone; see docs/operations/recovery.md before you"
              + " let callers in.");
    } else if (report.rowsLost()) {
      out.note(
          "The witness is from before the store was sealed, and keeps no records. Changes of"
              + " signers, pauses, rotations, epochs, new keys and new callers since this copy are"
              + " gone. Redo them before you let callers in.");
    }
  }

  private Recovery.Report restore(Backups backups) {
    if (backup == null) {
      return trustRecords
          ? backups.restore(newWitness, Recovery.Trust.RECORDS)
          : backups.restore(newWitness);
    }
    return trustRecords
        ? backups.restoreFrom(backup, newWitness, Recovery.Trust.RECORDS)
        : backups.restoreFrom(backup, newWitness);
  }
}
