// Signers with their names, and what each may do.
import {
  type Account,
  type AccountSigner,
  canonicalKey,
  type Member,
  peopleWithSeveralVotes,
  printedKey,
  type SettingsAction,
} from "../../sdk/index.js";
import { holderOf, nameIn, signerName } from "../approvals/book.js";
import { type Desk, may } from "../approvals/desk.js";
import { capitalised } from "../approvals/standing.js";
import { inAList, shortened } from "../approvals/text.js";

export interface Seat {
  readonly name: string;
  readonly signer: AccountSigner;
}

export const PRESETS = [
  {
    name: "Full signer",
    meaning: "Proposes, approves and executes.",
    permissions: ["INITIATE", "VOTE", "EXECUTE"],
  },
  {
    name: "Approver",
    meaning: "Approves and executes what others propose.",
    permissions: ["VOTE", "EXECUTE"],
  },
  { name: "Proposer", meaning: "Prepares payments, and has no vote.", permissions: ["INITIATE"] },
  {
    name: "Executor",
    meaning: "Runs what has been approved, and has no vote.",
    permissions: ["EXECUTE"],
  },
] as const;

const VERBS = { INITIATE: "propose", VOTE: "approve", EXECUTE: "execute" } as const;

const KINDS: Record<AccountSigner["type"], string> = {
  NATIVE: "Solana wallet ",
  SECP256K1: "Ethereum wallet ",
  P256_WEBAUTHN: "",
  ED25519_EXTERNAL: "Key ",
  P256_NATIVE: "Key ",
};

export const presetOf = ({ permissions = PRESETS[0].permissions }: AccountSigner) =>
  PRESETS.find(
    (preset) => [...preset.permissions].sort().join() === [...permissions].sort().join(),
  );

export const roleOf = (signer: AccountSigner) =>
  presetOf(signer)?.name ??
  `May ${inAList(signer.permissions?.map((each) => VERBS[each]) ?? []) || "do nothing"}`;

export function keyKindOf(signer: AccountSigner): string {
  const printed = printedKey(signer);
  const text = signer.type === "P256_WEBAUTHN" ? printed : KINDS[signer.type] + shortened(printed);
  return capitalised(text);
}

/** Every key of everyone who can still log in. */
export const seatsOf = (desk: Desk): Seat[] =>
  desk.people
    .filter(({ revoked }) => !revoked)
    .flatMap(({ name, keys }) => keys.map(({ signer }) => ({ name, signer })));

export const seatOf = (desk: Desk, account: Account, { key, signer }: Member): Seat => ({
  name: signerName(desk, account, key),
  signer,
});

/** By the names that they are given, and by who registered their keys. */
export function withSeveralVotes(desk: Desk, seats: readonly Seat[]): string[] {
  const voters = seats.filter((seat) => may(seat, "VOTE"));
  const names = voters.map(({ name }) => name);
  const signers = voters.map(({ signer }) => signer);
  const repeated = names.filter((name, at) => names.indexOf(name) !== at);
  return [...new Set([...repeated, ...peopleWithSeveralVotes(desk.people, signers)])];
}

/** Why whoever holds this key could not approve for the account here, if that is so. */
export function obstacleOf(desk: Desk, accountName: string, signer: AccountSigner) {
  const person = holderOf(desk, canonicalKey(signer));
  if (!person) {
    return undefined;
  }
  if (person.revoked) {
    return `${person.name} can no longer log in.`;
  }
  const sees = person.scopes.some((scope) => ["*", `vault:${accountName}`].includes(scope));
  return sees && person.roles.includes("submitter")
    ? undefined
    : `${person.name} was not invited to approve for this account, and cannot do so in the console.`;
}

/** What must come before new signers can be seated, and their names. */
export function welcoming(account: Account, seats: readonly Seat[]): SettingsAction[] {
  const isExternal = seats.some(({ signer }) => signer.type !== "NATIVE");
  const names = seats.flatMap(({ name, signer }): SettingsAction[] => {
    const key = canonicalKey(signer);
    return nameIn(account, "SIGNER", key) === name
      ? []
      : [{ set_name: { kind: "SIGNER", key, name } }];
  });
  return [...(account.version === 1 && isExternal ? [{ migrate_to_v2: {} }] : []), ...names];
}
