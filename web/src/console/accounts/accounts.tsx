import type { Account } from "../../sdk/index.js";
import { assetName, figure } from "../approvals/assets.js";
import { type Inbox, useInbox } from "../approvals/inbox.js";
import { counted } from "../approvals/text.js";
import { Badge, Empty, Opener, Page, Show } from "../parts.js";
import { has, link, type PageProps } from "../visit.js";
import { AccountPage } from "./account.js";
import { NewAccount } from "./new-account.js";
import { ruleOf } from "./rule.js";
import { useBalances } from "./use-balances.js";

const ASSETS_ON_A_TILE = 3;

export function Accounts({ visit, path: [name, tab] }: PageProps) {
  return name === undefined ? <AccountList /> : <AccountPage visit={visit} name={name} tab={tab} />;
}

function AccountList() {
  const loaded = useInbox();
  const inbox = loaded.value;
  return (
    <Page
      title="Accounts"
      lead="An account holds funds, and spends only what enough of its signers approved."
      actions={inbox && inbox.accounts.length > 0 && <Creation inbox={inbox} />}
    >
      <Show of={loaded}>{(value) => value && <AccountTiles inbox={value} />}</Show>
    </Page>
  );
}

function Creation({ inbox: { desk } }: { inbox: Inbox }) {
  return has(desk.visit, "authority") ? (
    <Opener label="New account" icon="plus" primary>
      {() => <NewAccount desk={desk} />}
    </Opener>
  ) : null;
}

export function AccountTiles({ inbox }: { inbox: Inbox }) {
  if (inbox.accounts.length > 0) {
    return (
      <div class="account-tiles">
        {inbox.accounts.map((account) => (
          <AccountTile key={account.name} inbox={inbox} account={account} />
        ))}
      </div>
    );
  }
  return has(inbox.desk.visit, "authority") ? (
    <section class="card welcome">
      <h2>Set up your first account</h2>
      <p class="quiet">
        Choose who signs, and how many of them must approve. You can invite them as you go.
      </p>
      <Creation inbox={inbox} />
    </section>
  ) : (
    <Empty>No accounts yet. They appear here once an admin has created them.</Empty>
  );
}

function AccountTile({ inbox, account }: { inbox: Inbox; account: Account }) {
  const balances = useBalances(inbox.desk.visit, account.name);
  const held = balances.value ?? [];
  const waiting = [...inbox.mine, ...inbox.others].filter(
    ({ scope }) => scope.account.name === account.name,
  );
  return (
    <section class="card account-tile">
      <header>
        <h2>
          <a href={link("accounts", account.name)}>{account.name}</a>
        </h2>
        {waiting.length > 0 && <Badge tone="waiting">{waiting.length} waiting</Badge>}
      </header>
      <div>
        {held.slice(0, ASSETS_ON_A_TILE).map((balance) => (
          <p key={balance.mint}>
            <strong class="figure">{figure(balance)}</strong>{" "}
            <span class="quiet">{assetName(account, balance.mint)}</span>
          </p>
        ))}
        {held.length > ASSETS_ON_A_TILE && (
          <small class="quiet">and {counted(held.length - ASSETS_ON_A_TILE, "more token")}</small>
        )}
        {balances.error !== undefined && <p class="quiet">The balances cannot be read now.</p>}
      </div>
      <small class="quiet">{ruleOf(inbox.desk, account, account.settings)}</small>
    </section>
  );
}
