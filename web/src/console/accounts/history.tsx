import { useEffect, useRef, useState } from "preact/hooks";
import type { Account, Execution } from "../../sdk/index.js";
import { payeeName } from "../approvals/book.js";
import { type AtAccount, accountsOf, type Desk, scopesOf } from "../approvals/desk.js";
import { ContentsOf, Heading, OutcomeOf } from "../approvals/proposal.js";
import {
  historyOf,
  isOpen,
  isSettled,
  isWaiting,
  keyOf,
  numberOf,
  type Proposal,
} from "../approvals/proposals.js";
import { Signed } from "../approvals/signed.js";
import { Votes } from "../approvals/votes.js";
import { Card, Dialog, Empty, Failure, Show } from "../parts.js";
import { NameOffer } from "../settings/book.js";
import { has, type Visit } from "../visit.js";
import { useAction, useLoad } from "../work.js";
import { exportHistory } from "./history-export.js";

const STEP = 10;

interface Reading {
  /** What it was read for. While that stays and all is settled, it need not be read again. */
  readonly basis: string;
  readonly proposals: readonly Proposal[];
  readonly hasMore: boolean;
}

const basisOf = (account: Account, count: number) =>
  [
    count,
    ...scopesOf(account).map(
      ({ consensus: each }) => `${each.transaction_index}/${each.stale_index}`,
    ),
  ].join();

async function read(visit: Visit, account: Account, count: number): Promise<Reading> {
  const basis = basisOf(account, count);
  const proposals: Proposal[] = [];
  let over = 0;
  for await (const proposal of historyOf(visit, account)) {
    if (over === count) {
      return { basis, proposals, hasMore: true };
    }
    proposals.push(proposal);
    over += isWaiting(proposal) ? 0 : 1;
  }
  return { basis, proposals, hasMore: false };
}

function useHistory(visit: Visit, account: Account, count: number) {
  const basis = basisOf(account, count);
  const last = useRef<Reading>(undefined);
  const loaded = useLoad(async () => {
    const known = last.current;
    const holds = known?.basis === basis && known.proposals.every((each) => isSettled(visit, each));
    return holds ? known : read(visit, account, count);
  }, [basis]);
  // What is on the screen stays there until the next reading replaces it.
  last.current = loaded.value ?? last.current;
  return { ...loaded, value: last.current };
}

export function History({ desk, account, onLanded }: AtAccount & { onLanded(): void }) {
  const [count, setCount] = useState(STEP);
  const history = useHistory(desk.visit, account, count);
  const exporting = useAction();
  const landed = history.value?.proposals
    .flatMap(({ transaction, parts }) => [transaction, ...parts])
    .flatMap(({ execution }) => (execution?.state === "LANDED" ? execution.transaction_id : []))
    .join();
  useEffect(() => {
    if (landed) {
      onLanded();
    }
  }, [landed]);
  const scopeNow = (proposal: Proposal) => ({ ...proposal, scope: { ...proposal.scope, account } });
  return (
    <Card
      title="History"
      aside={
        <button
          type="button"
          class="small"
          aria-busy={exporting.busy}
          onClick={() => exporting.run(() => exportHistory(desk, account))}
        >
          Export as CSV
        </button>
      }
    >
      <Failure error={exporting.error} />
      <Show of={history}>
        {({ proposals, hasMore }) => {
          const over = proposals.filter((each) => !isWaiting(each));
          return over.length === 0 ? (
            <Empty>What the signers have decided will be listed here.</Empty>
          ) : (
            <>
              <ol class="rows">
                {over.map((each) => (
                  <li key={keyOf(each)}>
                    <Entry desk={desk} proposal={scopeNow(each)} />
                  </li>
                ))}
              </ol>
              {hasMore && (
                <button type="button" onClick={() => setCount(count + STEP)}>
                  Show older
                </button>
              )}
            </>
          );
        }}
      </Show>
    </Card>
  );
}

function Entry(props: { desk: Desk; proposal: Proposal }) {
  const { scope, transaction } = props.proposal;
  const [isShown, setShown] = useState(false);
  return (
    <article class="entry" aria-label={numberOf(scope, transaction.index)}>
      <details onToggle={(event) => setShown(event.currentTarget.open)}>
        <summary>
          <Heading {...props} />
        </summary>
        {isShown && <Particulars {...props} />}
      </details>
    </article>
  );
}

function Particulars({ desk, proposal }: { desk: Desk; proposal: Proposal }) {
  const { scope, transaction } = proposal;
  const { account } = scope;
  const { payload, execution } = transaction;
  const [payment, ...more] = payload.paymentsFor(account);
  const paid = execution?.state === "LANDED" && more.length === 0 ? payment?.wallet : undefined;
  return (
    <div class="reading">
      <ContentsOf desk={desk} proposal={proposal} />
      <Votes desk={desk} proposal={proposal} />
      <OutcomeOf desk={desk} proposal={proposal} />
      {isOpen(transaction) && execution?.state !== "UNKNOWN" && (
        <p>
          The signers or their rules changed after this was proposed, so it can never run. Propose
          it again if it is still wanted.
        </p>
      )}
      <div class="buttons">
        {paid !== undefined && payeeName(account, paid) === undefined && (
          <NameOffer desk={desk} account={account} kind="PAYEE" address={paid} />
        )}
        {transaction.status === "EXECUTED" && execution && has(desk.visit, "submitter") && (
          <SignedBytes desk={desk} proposal={proposal} />
        )}
      </div>
    </div>
  );
}

function SignedBytes({
  desk,
  proposal: { scope, transaction },
}: {
  desk: Desk;
  proposal: Proposal;
}) {
  const action = useAction();
  const [execution, setExecution] = useState<Execution>();
  const load = () =>
    accountsOf(desk.visit)
      .execution(scope.account.name, transaction.index, { policyId: scope.policyId })
      .then(setExecution);
  return (
    <>
      <button type="button" class="small" aria-busy={action.busy} onClick={() => action.run(load)}>
        Show what was signed
      </button>
      <Failure error={action.error} />
      {execution && (
        <Dialog title="What the vault signed" onClose={() => setExecution(undefined)}>
          <Signed visit={desk.visit} payload={transaction.payload} execution={execution} />
        </Dialog>
      )}
    </>
  );
}
