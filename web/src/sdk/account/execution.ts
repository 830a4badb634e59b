import type { Json } from "../json.js";

const STATES = ["UNSIGNED", "SIGNED", "SENT", "LANDED", "FAILED", "EXPIRED", "UNKNOWN"] as const;

/** What became of an execution, as far as the server knows (docs/reference/payments.md). */
export interface ExecutionReport {
  /** EXPIRED was not paid, and never can be. UNKNOWN may have been paid. */
  readonly state: (typeof STATES)[number];
  /** In words: why it failed, why the node refused it, or why nothing is known. */
  readonly reason: string | undefined;
}

/** A newer server may have more states, and of those nothing is known here. */
export function readReport(json: Json): ExecutionReport {
  const name = json.get("state").text();
  return {
    state: STATES.find((state) => state === name) ?? "UNKNOWN",
    reason: json.get("reason").optional((reason) => reason.text()),
  };
}
