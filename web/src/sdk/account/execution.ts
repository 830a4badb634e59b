import type { Json } from "../json.js";

const STATES = ["UNSIGNED", "SIGNED", "SENT", "LANDED", "FAILED", "EXPIRED", "UNKNOWN"] as const;

/** What became of an execution, as far as the server knows (docs/reference/payments.md). */
export interface ExecutionReport {
  /** EXPIRED was not paid, and never can be. UNKNOWN may have been paid. */
  readonly state: (typeof STATES)[number];
  /** In words: why it failed, why the node refused it, or why nothing is known. */
  readonly reason: string | undefined;
  /** In Unix seconds. Only a transaction's report has this and what follows. */
  readonly executed_at?: number;
  /** By which Solana knows it, once a node has it. */
  readonly transaction_id?: string;
  /** Always http or https. */
  readonly explorer_url?: string;
}

/** A newer server may have more states, and of those nothing is known here. */
export function readReport(json: Json): ExecutionReport {
  const name = json.get("state").text();
  const executed_at = json.get("executed_at").optional((time) => time.integer());
  const transaction_id = json.get("transaction_id").optional((id) => id.text());
  const explorer_url = json.get("explorer_url").optional((url) => url.text());
  return {
    state: STATES.find((state) => state === name) ?? "UNKNOWN",
    reason: json.get("reason").optional((reason) => reason.text()),
    ...(executed_at !== undefined && { executed_at }),
    ...(transaction_id !== undefined && { transaction_id }),
    ...(explorer_url?.match(/^https?:\/\//) && { explorer_url }),
  };
}
