// A transaction that waits, and the pieces that the history shares with it.
import { useMemo } from "preact/hooks";
import type { Payment } from "../../sdk/index.js";
import { Icon } from "../icons.js";
import { Badge, Notice, Row, Rows } from "../parts.js";
import { link } from "../visit.js";
import { signerName, withFormerSigners } from "./book.js";
import { Contents } from "./contents.js";
import type { Desk } from "./desk.js";
import { headlineOf, iconOf } from "./headline.js";
import { isLocked, movesFor, unlocksAt } from "./moves.js";
import { ExplorerLink, isHandedOver, outcomeOf, Reason } from "./outcome.js";
import { isOpen, isWaiting, keyOf, numberOf, type Proposal, timeOf } from "./proposals.js";
import { useSigning } from "./signing.js";
import { carrierOf, partAlone, statusOf } from "./status.js";
import { counted, duration, when } from "./text.js";
import { Progress } from "./votes.js";

interface Props {
  desk: Desk;
  proposal: Proposal;
}

export function WaitingCards({ desk, proposals }: { desk: Desk; proposals: readonly Proposal[] }) {
  return proposals.map((each) => <WaitingCard key={keyOf(each)} desk={desk} proposal={each} />);
}

function WaitingCard({ desk, proposal }: Props) {
  const { scope, transaction, parts } = proposal;
  const number = numberOf(scope, transaction.index);
  const note = timeLockOf(proposal);
  return (
    <article class="card" aria-label={number}>
      <Heading desk={desk} proposal={proposal} linked />
      <div class="proposal">
        <div class="reading">
          <ContentsOf desk={desk} proposal={proposal} />
        </div>
        <Progress desk={desk} proposal={proposal} />
      </div>
      <OutcomeOf desk={desk} proposal={proposal} />
      {transaction.not_executed !== undefined && (
        <p class="failure">
          It could not run when it was approved. From the server: {transaction.not_executed}
        </p>
      )}
      {note && <Notice tone="plain">{note}</Notice>}
      <Moves desk={desk} proposal={proposal} />
      {parts.some(isOpen) && (
        <details>
          <summary>Run or cancel one part</summary>
          <div class="stack">
            <Rows>
              {parts.filter(isOpen).map((part) => (
                <Row
                  key={String(part.index)}
                  title={headlineOf(scope.account, part.payload)}
                  detail={`Part ${part.index - transaction.index} expired, so nothing of it was paid.`}
                >
                  <Moves desk={desk} proposal={partAlone(proposal, part)} />
                </Row>
              ))}
            </Rows>
          </div>
        </details>
      )}
    </article>
  );
}

export function Heading({ desk, proposal, linked = false }: Props & { linked?: boolean }) {
  const { scope, transaction } = proposal;
  const { account } = scope;
  const { payload, proposer, index } = transaction;
  const { tone, label } = statusOf(desk.visit, proposal);
  const headline = useMemo(() => headlineOf(account, payload), [account, payload]);
  const time = timeOf(proposal);
  const number = numberOf(scope, index);
  return (
    <div class="heading">
      <span class="emblem">
        <Icon name={iconOf(payload)} />
      </span>
      <div>
        <h3>{headline}</h3>
        <small class="quiet">
          {linked ? <a href={link("accounts", account.name)}>{number}</a> : number}
          {proposer && ` · proposed by ${signerName(desk, account, proposer)}`}
          {time !== undefined && <span class="time">{when(time)}</span>}
        </small>
      </div>
      <Badge tone={tone}>{label}</Badge>
    </div>
  );
}

export function ContentsOf({ desk, proposal }: Props) {
  const { account } = proposal.scope;
  const { payload } = proposal.transaction;
  // Advice from today's state says nothing of a transaction that is over.
  const isOver = !isWaiting(proposal);
  const lines = useMemo(
    () =>
      isOver
        ? payload.inWords(account).map((line) => withFormerSigners(desk, line))
        : payload.inWordsFor(account),
    [desk, account, payload, isOver],
  );
  const outcomeOfRow = ({ part }: Payment) => {
    const carrier = carrierOf(proposal, part);
    const { tone, label } = statusOf(desk.visit, carrier);
    const { execution } = carrier.transaction;
    return (
      <>
        <Badge tone={tone}>{label}</Badge>
        <small class="memo">
          {execution?.reason} <ExplorerLink of={execution} />
        </small>
      </>
    );
  };
  return (
    <Contents
      desk={desk}
      account={account}
      payload={payload}
      lines={lines}
      outcomeOf={proposal.parts.length > 0 ? outcomeOfRow : undefined}
    />
  );
}

export function OutcomeOf({ desk, proposal }: Props) {
  const { payload, execution } = proposal.transaction;
  if (proposal.parts.length > 0) {
    return <Tally desk={desk} proposal={proposal} />;
  }
  const outcome = execution && outcomeOf(desk.visit, payload, execution);
  return !execution || !outcome || isHandedOver(outcome) ? null : (
    <>
      <p>
        {execution.executed_at !== undefined && `Executed on ${when(execution.executed_at)}. `}
        {outcome.sentence} <ExplorerLink of={execution} />
      </p>
      <Reason of={execution} />
    </>
  );
}

function Tally({ desk, proposal }: Props) {
  const labels = proposal.transaction.payload
    .paymentsFor(proposal.scope.account)
    .map(({ part }) => statusOf(desk.visit, carrierOf(proposal, part)).label);
  const counts = [...new Set(labels)].map(
    (label) => `${label}: ${counted(labels.filter((each) => each === label).length, "payment")}.`,
  );
  return <p>{counts.join(" ")}</p>;
}

function Moves({ desk, proposal }: Props) {
  const sign = useSigning();
  const moves = movesFor(desk, proposal);
  return moves.length === 0 ? null : (
    <div class="buttons">
      {moves.map((move) => (
        <button
          key={move.label}
          type="button"
          class={move.forward ? "primary" : "danger"}
          onClick={() => sign(move)}
        >
          {move.label}
        </button>
      ))}
    </div>
  );
}

function timeLockOf(proposal: Proposal): string | undefined {
  const lock = proposal.scope.consensus.time_lock_seconds;
  if (isLocked(proposal)) {
    return `It can run from ${when(unlocksAt(proposal))}.`;
  }
  return proposal.transaction.status === "ACTIVE" && lock > 0
    ? `Once approved, it waits ${duration(lock)} before it can run.`
    : undefined;
}
