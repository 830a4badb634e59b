import type { Account, Consensus } from "../../sdk/index.js";
import { signerNames } from "../approvals/book.js";
import { type Desk, votersOf } from "../approvals/desk.js";
import { counted, duration, inAList } from "../approvals/text.js";

const MOST_NAMED = 5;

/** Never as "2 of 3", which reads as two approvals collected. */
export function ruleOf(desk: Desk, account: Account, consensus: Consensus): string {
  const keys = votersOf(consensus).map(({ key }) => key);
  const { threshold, time_lock_seconds: lock } = consensus;
  const wait = lock === 0 ? "" : `, then a wait of ${duration(lock)}`;
  const who = whoOf(signerNames(desk, account, keys), threshold);
  return `Needs ${counted(threshold, "approval")} from ${who}${wait}`;
}

function whoOf(names: readonly string[], threshold: number): string {
  if (names.length > MOST_NAMED) {
    return `among ${counted(names.length, "signer")}`;
  }
  if (threshold === 1) {
    return inAList(names, "disjunction");
  }
  return `${threshold < names.length ? "among " : ""}${inAList(names)}`;
}
