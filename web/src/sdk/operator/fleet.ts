import type { Json } from "../json.js";
import { time } from "./fields.js";

export interface Cosigner {
  readonly id: number;
  readonly url: string;
  readonly health: "up" | "suspect" | "down";
  readonly latencyMs: number;
  readonly lastFault:
    | { readonly code: string; readonly message: string; readonly time: Date }
    | undefined;
}

export interface Fleet {
  readonly threshold: number;
  readonly cosigners: readonly Cosigner[];
}

export const readFleet = (json: Json): Fleet => ({
  threshold: json.get("threshold").integer(),
  cosigners: json.get("cosigners").list((cosigner) => ({
    id: cosigner.get("cosigner_id").integer(),
    url: cosigner.get("url").text(),
    health: cosigner.get("health").choice(["up", "suspect", "down"]),
    latencyMs: cosigner.get("latency_ms").number(),
    lastFault: cosigner.get("last_fault").optional((fault) => ({
      code: fault.get("code").text(),
      message: fault.get("message").text(),
      time: time(fault.get("time_ms")),
    })),
  })),
});
