import type { Account, Consensus } from "../../sdk/index.js";
import { signerNames } from "../approvals/book.js";
import { type Desk, votersOf } from "../approvals/desk.js";
import { counted, duration, inAList } from "../approvals/text.js";

const MOST_NAMED = 5;

/** Never as "2 of 3", which reads as two approvals collected. */
export function ruleOf(desk: Desk, account: Account, consensus: Consensus): string {
  const keys = votersOf(consensus).map(({ key }) => key);
  const names = inAList(signerNames(desk, account, keys));
  const who = keys.length > MOST_NAMED ? counted(keys.length, "signer") : names;
  const { threshold, time_lock_seconds: lock } = consensus;
  const wait = lock === 0 ? "" : `, then a wait of ${duration(lock)}`;
  return `Needs ${counted(threshold, "approval")} from ${threshold < keys.length ? "among " : ""}${who}${wait}`;
}
