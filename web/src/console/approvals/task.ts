import type { Operation, Payload } from "../../sdk/index.js";
import { offers, type Visit } from "../visit.js";
import type { Desk, Scope } from "./desk.js";
import type { Method } from "./methods.js";

/** Something to sign, with one prompt. It is fixed here, so no refresh can change what was read. */
export interface Task {
  readonly title: string;
  readonly desk: Desk;
  readonly scope: Scope;
  readonly operation: Operation;
  readonly methods: readonly Method[];
  /** Where `operation` takes two steps at once: the second in words, and the first alone. */
  readonly optional?: { readonly step: string; readonly without: Operation };
  /** What to simulate first. */
  readonly simulated?: Payload;
  /** What the server said when it drafted the payload. */
  readonly notes?: readonly string[];
  /** What the console has to add to the words. */
  readonly remark?: string;
}

export const isForSolana = ({ kind }: Payload) => !["settings", "message", "near"].includes(kind);

/** The chain whose latest block the executor must name, since the server has no node for it. */
export function chainToAskAbout(visit: Visit, payload: Payload): "solana" | "near" | undefined {
  if (payload.kind === "near") {
    return "near";
  }
  return isForSolana(payload) && !offers(visit, "solana_rpc") ? "solana" : undefined;
}
