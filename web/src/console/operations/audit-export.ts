import type { AuditRow } from "../../sdk/index.js";
import { BYTE_ORDER_MARK, csvLine } from "./csv.js";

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

const DOWNLOAD_GRACE_MS = 60_000;

/** Saves all of the rows, or no file at all. */
export async function downloadCsv(rows: AsyncIterable<AuditRow>): Promise<void> {
  const lines = [BYTE_ORDER_MARK, csvLine(["time_utc", ...COLUMNS])];
  for await (const row of rows) {
    const time = new Date(Number(row.time_ms)).toISOString();
    lines.push(csvLine([time, ...COLUMNS.map((column) => row[column])]));
  }
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob(lines, { type: "text/csv;charset=utf-8" }));
  anchor.download = "quorate-audit.csv";
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), DOWNLOAD_GRACE_MS);
}
