import { Mark } from "../quorum-tree.js";
import { signerLabel, signerNames } from "./book.js";
import { type Desk, votersOf } from "./desk.js";
import type { Proposal } from "./proposals.js";
import { inAList } from "./text.js";

interface Props {
  desk: Desk;
  proposal: Proposal;
}

/** Of a vote that is still open: how far it has come, and who has yet to say. */
export function Progress({ desk, proposal: { scope, transaction } }: Props) {
  const { approvals, rejections, cancellations } = transaction;
  const missing = scope.consensus.threshold - approvals.length;
  const stanceOf = (key: string) => {
    if (cancellations.includes(key)) {
      return ["against", "voted to cancel"] as const;
    }
    if (rejections.includes(key)) {
      return ["against", "rejected"] as const;
    }
    return approvals.includes(key)
      ? (["met", "approved"] as const)
      : (["open", "not yet"] as const);
  };
  const voters = votersOf(scope.consensus)
    .map(({ key }) => ({ key, name: signerLabel(desk, scope.account, key), stance: stanceOf(key) }))
    .sort((a, b) => a.name.localeCompare(b.name));
  return (
    <div class="votes">
      <strong>
        {approvals.length} approved, {missing > 0 ? `${missing} more needed` : "which is enough"}
      </strong>
      <ul>
        {voters.map(({ key, name, stance: [mark, word] }) => (
          <li key={key}>
            <Mark of={mark} />
            <span>{name}</span> <span class="quiet">{word}</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Only those who voted, since today's signers and threshold may not be the ones that decided. */
export function Votes({ desk, proposal: { scope, transaction } }: Props) {
  const sentence = (verb: string, keys: readonly string[]) =>
    keys.length === 0 ? [] : `${verb} by ${inAList(signerNames(desk, scope.account, keys))}.`;
  const said = [
    sentence("Approved", transaction.approvals),
    sentence("Rejected", transaction.rejections),
    sentence("Votes to cancel", transaction.cancellations),
  ].flat();
  return said.length === 0 ? null : <p>{said.join(" ")}</p>;
}
