import type { Balance } from "../../sdk/index.js";
import { accountsOf } from "../approvals/desk.js";
import { offers, type Visit } from "../visit.js";
import { type Loaded, useLoad } from "../work.js";

const REFRESH_MS = 10_000;

/** None on a server that has no node to ask. */
export function useBalances(visit: Visit, name: string): Loaded<readonly Balance[]> {
  const refresh = offers(visit, "solana_rpc");
  const load = async () => (refresh ? accountsOf(visit).balances(name) : []);
  return useLoad(load, [name], { refresh, everyMs: REFRESH_MS });
}
