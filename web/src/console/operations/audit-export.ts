import type { AuditRow } from "../../sdk/index.js";
import { csvLine } from "../csv.js";
import { saveCsv } from "../download.js";

const COLUMNS: readonly (keyof AuditRow)[] = [
  "position",
  "time_ms",
  "request_id",
  "caller",
  "action",
  "result",
  "code",
  "market_id",
  "epoch_id",
  "bundle_hash",
  "signer_set_id",
  "sequence",
  "signer_key",
  "detail",
  "hash",
];

/** Saves all of the rows, or no file at all. */
export async function downloadCsv(rows: AsyncIterable<AuditRow>): Promise<void> {
  const lines = [csvLine(["time_utc", ...COLUMNS])];
  for await (const row of rows) {
    const time = new Date(Number(row.time_ms)).toISOString();
    lines.push(csvLine([time, ...COLUMNS.map((column) => row[column])]));
  }
  saveCsv("quorate-audit.csv", lines);
}
