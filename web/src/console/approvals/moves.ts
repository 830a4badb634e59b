// What can happen next to a transaction, by the rules in docs/reference/accounts.md.
// The server decides.
import type { AccountTransaction, Member, Operation } from "../../sdk/index.js";
import { type Desk, may, type Scope } from "./desk.js";
import { methodsFor } from "./methods.js";
import type { Task } from "./signing.js";
import { nowSeconds } from "./text.js";

export interface Proposal {
  readonly scope: Scope;
  readonly transaction: AccountTransaction;
}

export interface Move extends Task {
  readonly label: string;
  /** Whether it takes the transaction towards execution. */
  readonly forward: boolean;
}

export const isOpen = ({ transaction }: Proposal) =>
  ["CREATED", "DRAFT", "ACTIVE", "APPROVED"].includes(transaction.status);

export const isStale = (proposal: Proposal) =>
  isOpen(proposal) && proposal.transaction.index <= proposal.scope.consensus.stale_index;

export const unlocksAt = ({ scope, transaction }: Proposal) =>
  transaction.approved_at + scope.consensus.time_lock_seconds;

export const isLocked = (proposal: Proposal) =>
  proposal.transaction.status === "APPROVED" &&
  proposal.scope.consensus.time_lock_seconds > 0 &&
  nowSeconds() < unlocksAt(proposal);

/** Those that someone at this browser can make. */
export function movesFor(desk: Desk, proposal: Proposal): Move[] {
  const { scope, transaction } = proposal;
  const { index, payload, approvals, rejections, cancellations } = transaction;
  const move = (label: string, operation: Operation, can: (member: Member) => boolean): Move[] => {
    const methods = methodsFor(desk, scope.consensus.members.filter(can));
    const forward = operation.type !== "vote" || operation.choice === "APPROVE";
    const title = `${label}: ${scope.account.name} #${index}`;
    return methods.length
      ? [{ label, title, forward, scope, operations: [operation], methods }]
      : [];
  };
  const vote = (label: string, choice: "APPROVE" | "REJECT" | "CANCEL", cast: readonly string[]) =>
    move(
      label,
      { type: "vote", index, payload, choice },
      (member) => may(member, "VOTE") && !cast.includes(member.key),
    );
  if (isStale(proposal)) {
    return [];
  }
  switch (transaction.status) {
    case "CREATED":
      return move(
        "Open the vote",
        { type: "create_proposal", index, draft: false },
        (member) => may(member, "INITIATE") || may(member, "VOTE"),
      );
    case "DRAFT":
      return move("Open the vote", { type: "activate", index, payload }, (member) =>
        may(member, "INITIATE"),
      );
    case "ACTIVE":
      return [...vote("Approve", "APPROVE", approvals), ...vote("Reject", "REJECT", rejections)];
    case "APPROVED":
      return [
        ...move(
          "Execute",
          { type: "execute", index, payload },
          (member) => may(member, "EXECUTE") && !isLocked(proposal),
        ),
        ...vote("Vote to cancel", "CANCEL", cancellations),
      ];
    default:
      return [];
  }
}

/** Someone who has rejected may still approve, but nobody is waiting for them to. */
export function waitsForMe(desk: Desk, proposal: Proposal): boolean {
  const { status, rejections } = proposal.transaction;
  const { consensus } = proposal.scope;
  const members = consensus.members.filter(
    ({ key }) => status !== "ACTIVE" || !rejections.includes(key),
  );
  const scope = { ...proposal.scope, consensus: { ...consensus, members } };
  return movesFor(desk, { ...proposal, scope }).some(
    ({ forward, methods }) => forward && methods.some(({ kind }) => kind !== "unconnected"),
  );
}
