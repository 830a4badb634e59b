// The audit log's replies. Rows and filters keep the API's names, which the hash chain covers.
import type { Json } from "../json.js";
import { text, time, u64 } from "./fields.js";

export interface AuditRow {
  readonly position: bigint;
  readonly time_ms: bigint;
  readonly request_id: string;
  readonly caller: string;
  readonly action: string;
  readonly result: "success" | "failure";
  readonly code: string | undefined;
  readonly market_id: string | undefined;
  readonly epoch_id: bigint | undefined;
  readonly bundle_hash: string | undefined;
  readonly signer_set_id: bigint | undefined;
  readonly sequence: bigint | undefined;
  readonly signer_key: string | undefined;
  readonly detail: string | undefined;
  readonly hash: string;
}

type Matched = Exclude<keyof AuditRow, "position" | "time_ms" | "detail" | "hash">;

/** A row must match every filter exactly. `from_ms` is inclusive, and `to_ms` exclusive. */
export type AuditFilters = {
  readonly [Name in Matched | "from_ms" | "to_ms" | "order"]?: string | bigint;
};

export interface AuditPage {
  readonly rows: readonly AuditRow[];
  /** Absent on the last page. */
  readonly nextCursor: bigint | undefined;
}

export interface AuditVerification {
  readonly rows: bigint;
  readonly headHash: string;
  /** The last row that the latest checkpoint covers. */
  readonly checkpoint: { readonly position: bigint; readonly time: Date };
  readonly restores: readonly AuditRow[];
}

const readRow = (json: Json): AuditRow => ({
  position: json.get("position").u64(),
  time_ms: json.get("time_ms").u64(),
  request_id: json.get("request_id").text(),
  caller: json.get("caller").text(),
  action: json.get("action").text(),
  result: json.get("result").choice(["success", "failure"]),
  code: json.get("code").optional(text),
  market_id: json.get("market_id").optional(text),
  epoch_id: json.get("epoch_id").optional(u64),
  bundle_hash: json.get("bundle_hash").optional(text),
  signer_set_id: json.get("signer_set_id").optional(u64),
  sequence: json.get("sequence").optional(u64),
  signer_key: json.get("signer_key").optional(text),
  detail: json.get("detail").optional(text),
  hash: json.get("hash").hex(32),
});

export const readAuditPage = (json: Json): AuditPage => ({
  rows: json.get("rows").list(readRow),
  nextCursor: json.get("next_cursor").optional(u64),
});

export const readVerification = (json: Json): AuditVerification => ({
  rows: json.get("rows").u64(),
  headHash: json.get("head_hash").hex(32),
  checkpoint: {
    position: json.get("checkpoint").get("audit_position").u64(),
    time: time(json.get("checkpoint").get("time_ms")),
  },
  restores: json.get("restores").list(readRow),
});
