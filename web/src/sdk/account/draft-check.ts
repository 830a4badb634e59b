// The check that a server's draft does what was asked. A payout's amounts are not checked, since
// only Java reads payout files.
import { QuorateError } from "../errors.js";
import { addressOf, type BookEntry, KNOWN_TOKENS } from "./book.js";
import type { Payment } from "./call.js";
import type { Draft, DraftRequest } from "./drafts.js";
import { address, TOKEN_2022_PROGRAM, TOKEN_PROGRAM, tokenAccountOf } from "./solana.js";
import type { Account } from "./state.js";
import { fromBaseUnits } from "./words.js";

type Asked<Kind extends string> = Extract<DraftRequest, Record<Kind, unknown>>[Kind];

/** What the server gives a token account that takes no payment without a memo. */
const STAND_IN_MEMO = "payment";
const ADDRESS = /[1-9A-HJ-NP-Za-km-z]{32,44}/g;

export function requireAsAsked(draft: Draft, request: DraftRequest, account: Account): void {
  if (!isAsAsked(draft, request, account)) {
    throw new QuorateError(
      "invalid_state",
      "the server's draft is not what was asked for; sign nothing, and tell its operator",
    );
  }
}

function isAsAsked({ payload, rows }: Draft, request: DraftRequest, account: Account): boolean {
  if ("import" in request) {
    return payload.kind === "solana";
  }
  if (!payload.onlyPays(account)) {
    return false;
  }
  const payments = payload.paymentsFor(account);
  const book = account.book ?? [];
  if ("payment" in request) {
    return (
      payments.length === 1 && payments.every((paid) => isExactly(paid, request.payment, book))
    );
  }
  const wallets = [
    ...addressesIn(request.payout.file),
    ...book.filter(({ kind }) => kind === "PAYEE").map(addressOf),
  ];
  // Under a policy, the bytes may hold only a token account.
  const mints = new Set(payments.filter(({ wallet }) => !wallet).map(({ mint }) => mint));
  const tokenAccounts = [...mints].flatMap((mint) =>
    wallets.flatMap((wallet) => destinationsOf(wallet, mint)),
  );
  return (
    rows.length === payments.length &&
    payments.every(
      (paid, at) =>
        rows[at]?.part === Math.max(0, paid.part - 1) &&
        (paid.wallet ? wallets.includes(paid.wallet) : tokenAccounts.includes(paid.destination)),
    )
  );
}

function isExactly(paid: Payment, asked: Asked<"payment">, book: readonly BookEntry[]): boolean {
  const [asset, to] = [trimmed(asked.asset), trimmed(asked.to)];
  const mint = isSame(asset, "SOL")
    ? undefined
    : (KNOWN_TOKENS.find(({ symbol }) => isSame(symbol, asset))?.mint ??
      addressFor(asset, "TOKEN", book));
  return (
    paid.mint === mint &&
    destinationsOf(addressFor(to, "PAYEE", book), mint).includes(paid.destination) &&
    readingsOf(asked).includes(fromBaseUnits(paid.amount, paid.decimals)) &&
    (asked.memo ? paid.memo === asked.memo : (paid.memo ?? STAND_IN_MEMO) === STAND_IN_MEMO)
  );
}

/** Where a payment to this wallet can go. */
function destinationsOf(wallet: string, mint: string | undefined): string[] {
  if (!isAddress(wallet)) {
    return [];
  }
  return mint === undefined
    ? [wallet]
    : [TOKEN_PROGRAM, TOKEN_2022_PROGRAM].map((program) => tokenAccountOf(wallet, mint, program));
}

/**
 * The amount in plain digits, if the decimal mark is stated or can be only one of the two. The
 * server refuses any other, so it must not be free to choose.
 */
function readingsOf({ amount, decimal_mark }: Asked<"payment">): string[] {
  const text = trimmed(amount).replace(/^\+/, "");
  const readings = (decimal_mark ? [decimal_mark] : [".", ","]).flatMap((mark) => {
    const gap = `[\\s'’${mark === "." ? "," : "."}]`;
    const grouped = `[1-9]\\d{0,2}(?:${gap}\\d{2,3})*${gap}\\d{3}`;
    const [, whole, fraction = ""] =
      new RegExp(`^(\\d*|${grouped})(?:[${mark}](\\d+))?$`).exec(text) ?? [];
    return whole === undefined
      ? []
      : [fromBaseUnits(BigInt(whole.replace(/\D/g, "") + fraction), fraction.length)];
  });
  return new Set(readings).size === 1 ? readings : [];
}

function addressFor(text: string, kind: BookEntry["kind"], book: readonly BookEntry[]): string {
  const named = book.find((entry) => entry.kind === kind && isSame(entry.name, text));
  return named && !isAddress(text) ? addressOf(named) : text;
}

/** Dropping the zeros makes ASCII of what is ASCII in UTF-16. */
const addressesIn = (file: Uint8Array) =>
  new TextDecoder().decode(file.filter((byte) => byte !== 0)).match(ADDRESS) ?? [];

function isAddress(text: string): boolean {
  try {
    return address(text).length > 0;
  } catch {
    return false;
  }
}

const trimmed = (text: string) => text.replace(/^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu, "");

const isSame = (one: string, other: string) => one.toUpperCase() === other.toUpperCase();
