// What things are called in an account. Its book comes first, since only a quorum can change that.
import { base58, hex } from "@scure/base";
import {
  type Account,
  type BookEntry,
  canonicalKey,
  type DirectoryEntry,
  printedKey,
} from "../../sdk/index.js";
import { type Desk, membersOf } from "./desk.js";
import { shortened } from "./text.js";

const ADDRESS_BYTES = 32;

export const addressOfKey = (key: string) => base58.encode(hex.decode(key));

/** Refuses, in words for whoever typed it, what is no Solana address. */
export function keyOfAddress(address: string): string {
  const bytes = /^[1-9A-HJ-NP-Za-km-z]+$/.test(address) ? base58.decode(address) : undefined;
  if (bytes?.length !== ADDRESS_BYTES) {
    // What was typed is not repeated, since it may be a secret key.
    throw new Error("That is no Solana address. Copy the whole address, of 32 to 44 characters.");
  }
  return hex.encode(bytes);
}

export const entriesOf = ({ book = [] }: Account, kind: BookEntry["kind"]) =>
  book.filter((entry) => entry.kind === kind).sort((a, b) => a.name.localeCompare(b.name));

export const nameIn = ({ book = [] }: Account, kind: BookEntry["kind"], key: string) =>
  book.find((entry) => entry.kind === kind && entry.key === key)?.name;

export const payeeName = (account: Account, wallet: string) =>
  nameIn(account, "PAYEE", keyOfAddress(wallet));

/** By the server's list of people. */
export const holderOf = (desk: Desk, key: string): DirectoryEntry | undefined =>
  desk.people.find(({ keys }) => keys.some(({ signer }) => canonicalKey(signer) === key));

/** The SDK has only the hex of a signer who has left. Whoever registered it knows it otherwise. */
export const withFormerSigners = (desk: Desk, line: string) =>
  line.replace(/(?<=^Remove the signer .*)key ([0-9a-f]{64})/, (text, key: string) => {
    const known = holderOf(desk, key)?.keys.find(({ signer }) => canonicalKey(signer) === key);
    return known ? printedKey(known.signer) : text;
  });

/** Of a present or a former signer, by its canonical key. */
export function signerName(desk: Desk, account: Account, key: string): string {
  const member = membersOf(account).find((each) => each.key === key);
  return (
    nameIn(account, "SIGNER", key) ??
    holderOf(desk, key)?.name ??
    (member ? shortened(printedKey(member.signer)) : "a former signer")
  );
}

export function signerLabel(desk: Desk, account: Account, key: string): string {
  const isMine = holderOf(desk, key)?.name === desk.visit.me.name;
  return `${signerName(desk, account, key)}${isMine ? " (you)" : ""}`;
}

export const signerNames = (desk: Desk, account: Account, keys: readonly string[]) =>
  keys.map((key) => signerName(desk, account, key)).sort();
