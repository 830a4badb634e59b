// Reads the accounts of both token programs.

import type { Address } from "@solana/kit";
import {
  getMintDecoder,
  getMintSize,
  getTokenDecoder,
  getTokenSize,
  type Mint,
  TOKEN_PROGRAM_ADDRESS,
  type Token,
} from "@solana-program/token";
import type { AccountReader } from "./accounts";
import type { Account } from "./runtime";

export const TOKEN_PROGRAM: Address = TOKEN_PROGRAM_ADDRESS;
export const TOKEN_2022_PROGRAM = "TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb" as Address;
export const TOKEN_PROGRAMS = [TOKEN_PROGRAM, TOKEN_2022_PROGRAM];

/** With extensions, the byte after a token account's usual length says which kind it is. */
export const KIND = { mint: 1, token: 2 };
const MULTISIG_BYTES = 355;

export function asMint(account: Account | null): Mint | undefined {
  if (!isKind(account, getMintSize(), KIND.mint)) return undefined;
  const mint = getMintDecoder().decode(account.data);
  return mint.isInitialized ? mint : undefined;
}

export function asToken(account: Account | null): Token | undefined {
  if (!isKind(account, getTokenSize(), KIND.token)) return undefined;
  const token = getTokenDecoder().decode(account.data);
  return token.state === 0 ? undefined : token;
}

export function uiAmount(amount: bigint, decimals: number) {
  const digits = amount.toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const uiAmountString = `${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
  return { amount: amount.toString(), decimals, uiAmount: Number(uiAmountString), uiAmountString };
}

/** A transaction's `preTokenBalances` or `postTokenBalances`. */
export function tokenBalances(accounts: readonly (Account | null)[], read: AccountReader) {
  return accounts.flatMap((account, accountIndex) => {
    const token = asToken(account);
    const mint = token && asMint(read(token.mint));
    if (!account || !token || !mint) return [];
    const uiTokenAmount = uiAmount(token.amount, mint.decimals);
    const { owner: programId } = account;
    return [{ accountIndex, mint: token.mint, owner: token.owner, programId, uiTokenAmount }];
  });
}

function isKind(account: Account | null, plainBytes: number, kind: number): account is Account {
  if (account === null || !TOKEN_PROGRAMS.includes(account.owner)) return false;
  const { data } = account;
  return (
    data.length === plainBytes || (data.length !== MULTISIG_BYTES && data[getTokenSize()] === kind)
  );
}
