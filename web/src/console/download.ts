import { BYTE_ORDER_MARK } from "./csv.js";

const DOWNLOAD_GRACE_MS = 60_000;

/** Hands the browser a file made of lines from `csvLine`. */
export function saveCsv(fileName: string, lines: readonly string[]): void {
  const file = new Blob([BYTE_ORDER_MARK, ...lines], { type: "text/csv;charset=utf-8" });
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(file);
  anchor.download = fileName;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), DOWNLOAD_GRACE_MS);
}
