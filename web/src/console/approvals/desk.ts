import {
  type Account,
  AccountClient,
  type Consensus,
  type DirectoryEntry,
  type Member,
} from "../../sdk/index.js";
import { people, type Visit } from "../visit.js";
import { connectedAddresses } from "./wallet.js";

/** What it takes to name an account's signers, and to tell which of them are at this browser. */
export interface Desk {
  readonly visit: Visit;
  readonly people: readonly DirectoryEntry[];
  readonly wallets: readonly string[];
}

/** An account, as someone at this browser sees it. */
export interface AtAccount {
  readonly desk: Desk;
  readonly account: Account;
}

/** Those who decide together: an account's own signers, with a `policyId` of 0, or a policy's. */
export interface Scope {
  readonly account: Account;
  readonly policyId: number;
  readonly consensus: Consensus;
}

export const accountsOf = ({ serverUrl, token }: Visit) => new AccountClient({ serverUrl, token });

export async function loadDesk(visit: Visit): Promise<Desk> {
  const [everyone, wallets] = await Promise.all([
    people.directory(visit.token),
    connectedAddresses(),
  ]);
  return { visit, people: everyone, wallets };
}

export async function loadAccounts(visit: Visit): Promise<Account[]> {
  const client = accountsOf(visit);
  return Promise.all((await client.names()).map((name) => client.account(name)));
}

export const ownScope = (account: Account): Scope => ({
  account,
  policyId: 0,
  consensus: account.settings,
});

export const scopesOf = (account: Account): Scope[] => [
  ownScope(account),
  ...account.policies.map(({ id, consensus }) => ({ account, policyId: id, consensus })),
];

export const may = (
  { signer }: { signer: Pick<Member["signer"], "permissions"> },
  permission: "INITIATE" | "VOTE" | "EXECUTE",
) => signer.permissions?.includes(permission) ?? true;

export const votersOf = ({ members }: Consensus) => members.filter((each) => may(each, "VOTE"));

/** Of the account and its policies, each once, with the seat that it has first. */
export const membersOf = (account: Account): Member[] =>
  scopesOf(account)
    .flatMap(({ consensus }) => consensus.members)
    .filter((member, at, all) => all.findIndex(({ key }) => key === member.key) === at);
