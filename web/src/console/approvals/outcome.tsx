import type { AccountTransaction, ExecutionReport, Payload } from "../../sdk/index.js";
import type { Tone } from "../parts.js";
import type { Visit } from "../visit.js";
import { chainToAskAbout, isForSolana } from "./task.js";

export interface Outcome {
  readonly tone: Tone;
  readonly label: string;
  readonly sentence: string;
}

const outcome = (tone: Tone, label: string, sentence: string): Outcome => ({
  tone,
  label,
  sentence,
});

const OUTCOMES: Record<ExecutionReport["state"], Outcome> = {
  UNSIGNED: outcome(
    "waiting",
    "Being signed",
    "The vault's key has not signed yet. The server keeps trying, so do not propose it again.",
  ),
  SIGNED: outcome(
    "waiting",
    "Not sent yet",
    "The vault has signed, but no node has taken the transaction. It may still be paid, so wait.",
  ),
  SENT: outcome(
    "waiting",
    "Sent",
    "The vault has signed, and the server has sent the transaction to the network.",
  ),
  LANDED: outcome("good", "Landed", "The transaction has landed on the chain."),
  FAILED: outcome("bad", "Failed", "The transaction failed on the chain. Only the fee was paid."),
  EXPIRED: outcome(
    "bad",
    "Expired",
    "It expired before it reached the chain, so nothing was paid.",
  ),
  UNKNOWN: outcome(
    "bad",
    "May have been paid",
    "It will never be signed again. Look at the vault's history on the chain before paying anew.",
  ),
};

const HANDED_OVER = outcome(
  "good",
  "Executed",
  "The vault has signed. Send this to the network before its block hash expires.",
);

/** Only a server with a node sends anything, and only to Solana. */
export const outcomeOf = (visit: Visit, payload: Payload, { state }: ExecutionReport): Outcome =>
  state === "SIGNED" && (!isForSolana(payload) || chainToAskAbout(visit, payload))
    ? HANDED_OVER
    : OUTCOMES[state];

export const isHandedOver = (shown: Outcome) => shown === HANDED_OVER;

/** Whether the server may yet learn more of what became of it. */
export const isUnderWay = (visit: Visit, { payload, execution }: AccountTransaction) =>
  execution !== undefined &&
  (execution.state === "UNKNOWN" || outcomeOf(visit, payload, execution).tone === "waiting");

export function ExplorerLink({ of }: { of: ExecutionReport | undefined }) {
  const url = of?.explorer_url;
  return url !== undefined && /^https?:\/\//.test(url) ? (
    <a href={url} target="_blank" rel="noreferrer">
      View in the explorer
    </a>
  ) : null;
}

export function Reason({ of: { reason } }: { of: ExecutionReport }) {
  return reason === undefined ? null : <p class="failure">From the server: {reason}</p>;
}
