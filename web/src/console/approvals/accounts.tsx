import { Card, Empty, Key, Page, Show, Table } from "../parts.js";
import { has, link, type PageProps, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { AccountPage } from "./account.js";
import { loadAccounts, may } from "./desk.js";
import { NewAccount } from "./new-account.js";
import { duration } from "./text.js";

export function Accounts({ visit, path: [name] }: PageProps) {
  return name === undefined ? (
    <AccountList visit={visit} />
  ) : (
    <AccountPage visit={visit} name={name} />
  );
}

function AccountList({ visit }: { visit: Visit }) {
  const loaded = useLoad(() => loadAccounts(visit));
  const creates = has(visit, "authority");
  return (
    <Page
      title="Accounts"
      lead="An account's vault signs only what enough of its signers approved."
    >
      <Show of={loaded}>
        {(accounts) =>
          accounts.length === 0 ? (
            <Empty>
              No accounts yet.{" "}
              {creates ? "Create the first below." : "An authority can create one."}
            </Empty>
          ) : (
            <Card title="All accounts">
              <Table
                columns={["Account", "Vault", "Quorum", "Time lock"]}
                rows={accounts.map(({ name, vault_address, settings }) => [
                  <a key="name" href={link("accounts", name)}>
                    {name}
                  </a>,
                  <Key key="vault" value={vault_address} />,
                  `${settings.threshold} of ${settings.members.filter((each) => may(each, "VOTE")).length}`,
                  settings.time_lock_seconds === 0 ? "None" : duration(settings.time_lock_seconds),
                ])}
              />
            </Card>
          )
        }
      </Show>
      {creates && <NewAccount visit={visit} />}
    </Page>
  );
}
