// Where a transaction stands, in a word or two.
import type { AccountTransaction } from "../../sdk/index.js";
import type { Tone } from "../parts.js";
import type { Visit } from "../visit.js";
import { isLocked } from "./moves.js";
import { outcomeOf } from "./outcome.js";
import { isOpen, isStale, type Proposal } from "./proposals.js";

export interface Status {
  readonly tone: Tone;
  readonly label: string;
}

const STATUSES: Record<AccountTransaction["status"], Status> = {
  CREATED: { tone: "plain", label: "Vote not open" },
  DRAFT: { tone: "plain", label: "Draft" },
  ACTIVE: { tone: "waiting", label: "Needs approval" },
  APPROVED: { tone: "waiting", label: "Ready to execute" },
  REJECTED: { tone: "plain", label: "Rejected" },
  CANCELLED: { tone: "plain", label: "Cancelled" },
  EXECUTED: { tone: "good", label: "Executed" },
};

/** An executed transaction is shown by what became of it, which may be no payment at all. */
export function statusOf(visit: Visit, proposal: Proposal): Status {
  const { transaction, parts } = proposal;
  if (parts.length > 0) {
    return statusOfAll(parts.map((part) => statusOf(visit, partAlone(proposal, part))));
  }
  if (transaction.execution && transaction.status !== "CANCELLED") {
    return outcomeOf(visit, transaction.payload, transaction.execution);
  }
  if (isOpen(transaction) && isStale(proposal)) {
    return { tone: "plain", label: "Stale" };
  }
  return isLocked(proposal)
    ? { tone: "waiting", label: "Time-locked" }
    : STATUSES[transaction.status];
}

export const partAlone = ({ scope }: Proposal, transaction: AccountTransaction): Proposal => ({
  scope,
  transaction,
  parts: [],
});

/** What became of the part with this number, which counts from 1. Outside a batch it is 0. */
export function carrierOf(proposal: Proposal, part: number): Proposal {
  const index = proposal.transaction.index + BigInt(part);
  const found = proposal.parts.find((each) => each.index === index);
  return found ? partAlone(proposal, found) : proposal;
}

function statusOfAll(all: readonly Status[]): Status {
  const [first] = all;
  if (first && all.every(({ label }) => label === first.label)) {
    return first;
  }
  if (all.every(({ tone }) => tone === "good" || tone === "waiting")) {
    return { tone: "waiting", label: "Being sent" };
  }
  const someLanded = all.some(({ tone }) => tone === "good");
  return { tone: "bad", label: someLanded ? "Partly paid" : "Needs a look" };
}
