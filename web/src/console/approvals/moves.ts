// What can happen next to a transaction, by the rules in docs/reference/accounts.md.
// The server decides.
import type { Member, Operation, Payload } from "../../sdk/index.js";
import { type Desk, may, type Scope } from "./desk.js";
import { methodsFor } from "./methods.js";
import { isOpen, isStale, numberOf, type Proposal } from "./proposals.js";
import { chainToAskAbout, type Task } from "./task.js";
import { counted, nowSeconds } from "./text.js";

export interface Move extends Task {
  readonly label: string;
  /** Whether it takes the transaction towards execution. */
  readonly forward: boolean;
}

/** An operation, and who may sign it. */
interface Way extends Pick<Task, "operation" | "optional" | "remark"> {
  readonly label: string;
  by(member: Member): boolean;
}

export const unlocksAt = ({ scope, transaction }: Proposal) =>
  transaction.approved_at + scope.consensus.time_lock_seconds;

export const isLocked = (proposal: Proposal) =>
  proposal.transaction.status === "APPROVED" &&
  proposal.scope.consensus.time_lock_seconds > 0 &&
  nowSeconds() < unlocksAt(proposal);

const isAtHand = ({ methods }: Task) => methods.some(({ kind }) => kind !== "unconnected");

export function mayPropose(desk: Desk, { consensus }: Scope): boolean {
  const proposers = consensus.members.filter((member) => may(member, "INITIATE"));
  return methodsFor(desk, proposers).length > 0;
}

/** The most that one signature can do for a new payload. */
export function proposing(desk: Desk, scope: Scope, payload: Payload): Move | undefined {
  const index = scope.consensus.transaction_index + 1n;
  const alone: Operation = { type: "propose", index, payload, approve: false };
  const runsAtOnce = completes(desk, scope, payload, 1);
  const [move] = firstOf(desk, scope, index, [
    {
      label: "Approve and execute",
      operation: { type: "sync", index, payload },
      optional: { step: "Approve and execute it now", without: alone },
      by: (member) =>
        runsAtOnce && may(member, "INITIATE") && may(member, "VOTE") && may(member, "EXECUTE"),
    },
    {
      label: "Propose",
      operation: { ...alone, approve: true },
      optional: { step: "Give my approval too", without: alone },
      by: (member) => may(member, "INITIATE") && may(member, "VOTE"),
    },
    { label: "Propose", operation: alone, by: (member) => may(member, "INITIATE") },
  ]);
  return move;
}

/** Those that someone at this browser can make. */
export function movesFor(desk: Desk, proposal: Proposal): Move[] {
  const { scope, transaction } = proposal;
  return isStale(proposal)
    ? []
    : choicesIn(desk, proposal).flatMap((ways) => firstOf(desk, scope, transaction.index, ways));
}

/** For each button, its ways from the best down. */
function choicesIn(desk: Desk, proposal: Proposal): Way[][] {
  const { index, payload, status, rejections, cancellations, execution } = proposal.transaction;
  const execute: Way = {
    label: execution?.state === "EXPIRED" ? "Run again" : "Execute",
    operation: { type: "execute", index, payload },
    by: (member) => may(member, "EXECUTE") && !isLocked(proposal),
  };
  const open = (operation: Operation, by: Way["by"]) => [
    [{ label: "Open the vote", operation, by }],
  ];
  switch (status) {
    case "CREATED":
      return open(
        { type: "create_proposal", index, draft: false },
        (member) => may(member, "INITIATE") || may(member, "VOTE"),
      );
    case "DRAFT":
      return open({ type: "activate", index, payload }, (member) => may(member, "INITIATE"));
    case "ACTIVE":
      return [approving(desk, proposal), [voting(proposal, "Reject", "REJECT", rejections)]];
    case "APPROVED":
      return [[execute], [voting(proposal, "Vote to cancel", "CANCEL", cancellations)]];
    default: {
      const expired = proposal.parts.filter(isOpen).length;
      const remark = `This runs only the ${counted(expired, "part")} that expired. No part is paid twice.`;
      return expired > 0 ? [[{ ...execute, label: "Run what expired again", remark }]] : [];
    }
  }
}

function approving(desk: Desk, proposal: Proposal): Way[] {
  const { index, payload, approvals } = proposal.transaction;
  const vote = voting(proposal, "Approve", "APPROVE", approvals);
  const isLast = completes(desk, proposal.scope, payload, approvals.length + 1);
  const andExecute: Way = {
    label: "Approve and execute",
    operation: { type: "approve_and_execute", index, payload },
    optional: { step: "Execute it now, since mine is the last approval", without: vote.operation },
    by: (member) => isLast && vote.by(member) && may(member, "EXECUTE"),
  };
  return [andExecute, vote];
}

const voting = (
  { transaction: { index, payload } }: Proposal,
  label: string,
  choice: "APPROVE" | "REJECT" | "CANCEL",
  cast: readonly string[],
): Way => ({
  label,
  operation: { type: "vote", index, payload, choice },
  by: (member) => may(member, "VOTE") && !cast.includes(member.key),
});

/** Whether that many approvals let it run with nothing more to wait for or to type. */
const completes = (desk: Desk, { consensus }: Scope, payload: Payload, approvals: number) =>
  approvals >= consensus.threshold &&
  consensus.time_lock_seconds === 0 &&
  chainToAskAbout(desk.visit, payload) === undefined;

function firstOf(desk: Desk, scope: Scope, index: bigint, ways: readonly Way[]): Move[] {
  const possible = ways
    .map(({ by, ...way }): Move => {
      const { operation, label, remark } = way;
      const forward = operation.type !== "vote" || operation.choice === "APPROVE";
      // A remark says that less than the payload runs, so its simulation would mislead.
      const simulates = forward && remark === undefined && "payload" in operation;
      return {
        ...way,
        title: `${label}: ${numberOf(scope, index)}`,
        desk,
        scope,
        forward,
        methods: methodsFor(desk, scope.consensus.members.filter(by)),
        ...(simulates && { simulated: operation.payload }),
      };
    })
    .filter(({ methods }) => methods.length > 0);
  const best = possible.find(isAtHand) ?? possible[0];
  return best ? [best] : [];
}

/** Someone who has rejected may still approve, but nobody is waiting for them to. */
export function waitsForMe(desk: Desk, proposal: Proposal): boolean {
  const { status, rejections } = proposal.transaction;
  const { consensus } = proposal.scope;
  const members = consensus.members.filter(
    ({ key }) => status !== "ACTIVE" || !rejections.includes(key),
  );
  const scope = { ...proposal.scope, consensus: { ...consensus, members } };
  return movesFor(desk, { ...proposal, scope }).some((move) => move.forward && isAtHand(move));
}
