import { Empty, Page, Show } from "../parts.js";
import { link, type PageProps, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { accountsOf, type Desk, loadAccounts, loadDesk, type Scope, scopesOf } from "./desk.js";
import { isOpen, isStale, type Proposal, waitsForMe } from "./moves.js";
import { ProposalCard } from "./proposal.js";
import { type Task, useSigning } from "./signing.js";

/** How far back to look among each account's and each policy's transactions. */
const DEPTH = 100;

async function load(visit: Visit) {
  const [desk, accounts] = await Promise.all([loadDesk(visit), loadAccounts(visit)]);
  const scopes = accounts
    .flatMap(scopesOf)
    .filter(({ consensus }) => consensus.transaction_index > 0n);
  const latest = async (scope: Scope) => {
    const options = { policyId: scope.policyId, limit: DEPTH };
    const transactions = await accountsOf(visit).transactions(scope.account.name, options);
    return transactions.map((transaction) => ({ scope, transaction }));
  };
  return {
    desk,
    open: (await Promise.all(scopes.map(latest))).flat().filter(isOpen),
    partial: scopes.some(
      ({ consensus }) => consensus.transaction_index - consensus.stale_index > DEPTH,
    ),
  };
}

export function Approvals({ visit }: PageProps) {
  const loaded = useLoad(() => load(visit));
  const [dialog, sign] = useSigning(visit, loaded.reload);
  return (
    <Page title="Approvals" lead="What waits for your signature, in every account and policy.">
      <Show of={loaded}>{(value) => <Inbox {...value} onSign={sign} />}</Show>
      {dialog}
    </Page>
  );
}

function Inbox({
  desk,
  open,
  partial,
  onSign,
}: {
  desk: Desk;
  open: Proposal[];
  partial: boolean;
  onSign(task: Task): void;
}) {
  const cards = (proposals: Proposal[]) =>
    proposals.map((each) => (
      <ProposalCard
        key={`${each.scope.consensus.key}/${each.transaction.index}`}
        desk={desk}
        proposal={each}
        onSign={onSign}
      />
    ));
  const mine = open.filter((each) => waitsForMe(desk, each));
  const others = open.filter((each) => !isStale(each) && !mine.includes(each));
  const stale = open.filter(isStale);
  return (
    <>
      {cards(mine)}
      {mine.length === 0 && (
        <Empty>
          Nothing waits for you. Proposals start on <a href={link("accounts")}>an account's page</a>
          .
        </Empty>
      )}
      {others.length > 0 && <h2 class="divider">Waiting for others, or for a time lock</h2>}
      {cards(others)}
      {stale.length > 0 && (
        <details>
          <summary>Stale, and can never run ({stale.length})</summary>
          <div class="stack">{cards(stale)}</div>
        </details>
      )}
      {partial && (
        <p class="quiet">
          This covers each account's latest {DEPTH} transactions. Its history has the rest.
        </p>
      )}
    </>
  );
}
