import {
  type Account,
  AccountClient,
  type Consensus,
  type DirectoryEntry,
  ethereumAddress,
  type Member,
  ownerOf,
} from "../../sdk/index.js";
import { people, type Visit } from "../visit.js";
import { connectedAddresses } from "./wallet.js";

/** What it takes to name an account's signers, and to tell which of them are at this browser. */
export interface Desk {
  readonly visit: Visit;
  readonly people: readonly DirectoryEntry[];
  readonly wallets: readonly string[];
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

export const may = ({ signer }: Member, permission: "INITIATE" | "VOTE" | "EXECUTE") =>
  signer.permissions?.includes(permission) ?? true;

export function nameOf(desk: Desk, { key, signer }: Member): string {
  const person = ownerOf(desk.people, signer);
  if (person) {
    return person.name === desk.visit.me.name ? `${person.name} (you)` : person.name;
  }
  const short = (text: string) => `${text.slice(0, 8)}…${text.slice(-6)}`;
  return signer.type === "SECP256K1"
    ? `Wallet ${short(ethereumAddress(signer))}`
    : `${signer.type === "P256_WEBAUTHN" ? "Passkey" : "Key"} ${short(key)}`;
}

export const isSigner = ({ members }: Consensus, person: DirectoryEntry) =>
  members.some(({ signer }) => ownerOf([person], signer));
