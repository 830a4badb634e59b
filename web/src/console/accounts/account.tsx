import type { Balance } from "../../sdk/index.js";
import { type AtAccount, accountsOf, loadDesk } from "../approvals/desk.js";
import { WaitingCards } from "../approvals/proposal.js";
import { waitingIn } from "../approvals/proposals.js";
import { Notice, Opener, Page, Show } from "../parts.js";
import { Book } from "../settings/book.js";
import { Policies } from "../settings/policies.js";
import { Settings } from "../settings/settings.js";
import { has, link, offers, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { Balances } from "./balances.js";
import { History } from "./history.js";
import { ImportForm, PayForm, PayoutForm, payingScopes } from "./pay.js";
import { Receive } from "./receive.js";
import { ruleOf } from "./rule.js";
import { useBalances } from "./use-balances.js";

const TABS = { "": "Activity", settings: "Settings", policies: "Policies", book: "Address book" };

async function load(visit: Visit, name: string) {
  const [desk, account] = await Promise.all([loadDesk(visit), accountsOf(visit).account(name)]);
  return { desk, account, waiting: await waitingIn(visit, account) };
}

export function AccountPage(props: { visit: Visit; name: string; tab: string | undefined }) {
  const { visit, name } = props;
  const tab = props.tab !== undefined && Object.hasOwn(TABS, props.tab) ? props.tab : "";
  const loaded = useLoad(() => load(visit, name), [name]);
  const balances = useBalances(visit, name);
  const held = balances.value ?? [];
  const here = loaded.value;
  return (
    <Page
      title={name}
      lead={here && ruleOf(here.desk, here.account, here.account.settings)}
      actions={here && <Actions desk={here.desk} account={here.account} balances={held} />}
    >
      <Show of={loaded}>
        {({ waiting, ...at }) => (
          <>
            <nav class="tabs" aria-label="This account">
              {Object.entries(TABS).map(([path, title]) => (
                <a
                  key={path}
                  href={link("accounts", name, path)}
                  aria-current={path === tab ? "page" : undefined}
                >
                  {title}
                </a>
              ))}
            </nav>
            {tab === "settings" && <Settings {...at} />}
            {tab === "policies" && <Policies {...at} balances={held} />}
            {tab === "book" && <Book {...at} />}
            {tab === "" && <Balances {...at} of={balances} />}
            {tab === "" && waiting.length > 0 && <h2 class="divider">Waiting</h2>}
            {tab === "" && <WaitingCards desk={at.desk} proposals={waiting} />}
            {tab === "" && <History {...at} onLanded={balances.reload} />}
            {payingScopes(at).length === 0 && (
              <Notice tone="plain">
                {has(visit, "submitter")
                  ? "None of your keys can propose here. One of the signers can propose to add you."
                  : "You can read this account. To propose or approve, you need the submitter role."}
              </Notice>
            )}
          </>
        )}
      </Show>
    </Page>
  );
}

function Actions(props: AtAccount & { balances: readonly Balance[] }) {
  const pays = payingScopes(props).length > 0;
  return (
    <>
      {pays && (
        <Opener label="Pay" icon="pay" primary>
          {(close) => <PayForm {...props} close={close} />}
        </Opener>
      )}
      <Opener label="Receive" icon="receive">
        {() => <Receive account={props.account} />}
      </Opener>
      {pays && offers(props.desk.visit, "solana_rpc") && (
        <Opener label="Payout" title="Pay many, from a CSV file">
          {(close) => <PayoutForm {...props} close={close} />}
        </Opener>
      )}
      {pays && (
        <Opener label="Import" title="Import a transaction">
          {(close) => <ImportForm {...props} close={close} />}
        </Opener>
      )}
    </>
  );
}
