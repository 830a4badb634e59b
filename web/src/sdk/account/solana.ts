// Solana instructions in a payload: their bytes, and those bytes in words.
import { ed25519 } from "@noble/curves/ed25519.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { base58, hex } from "@scure/base";
import { orRefuse } from "../errors.js";
import type { Json } from "../json.js";
import { bytes, fixed, type Integer, malformed, struct, u8, u32, u64 } from "../near/borsh.js";
import { Reader } from "./reader.js";
import { decimal, listed, textOrHex } from "./words.js";

/** Addresses are Base58. A token goes between the associated token accounts of two wallets. */
export type SolanaStep =
  | { transfer: { to: string; lamports: Integer } }
  | { token_transfer: { to: string; mint: string; amount: Integer; decimals: number } }
  | {
      instruction: { program: string; accounts: readonly AccountMeta[]; data: string | Uint8Array };
    };

interface AccountMeta {
  address: string;
  signer?: boolean;
  writable?: boolean;
}

const SYSTEM_PROGRAM = "11111111111111111111111111111111";
const TOKEN_PROGRAM = "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA";
const ASSOCIATED_TOKEN_PROGRAM = "ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL";
const MEMO_PROGRAM = "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr";
const SYSTEM_TRANSFER = 2;
const TRANSFER_CHECKED = 12;
const SOL_DECIMALS = 9;
const SIGNER = 1;
const WRITABLE = 2;

export const address = (text: string) =>
  orRefuse("invalid_body", "a Solana address must be Base58", () =>
    fixed(base58.decode(text), 32, "a Solana address"),
  );

/** A list with a one-byte count, as every list outside NEAR's actions has. */
export const counted = (items: readonly Uint8Array[]) => struct(u8(items.length), ...items);

/** An SPL Memo instruction. Anyone can read it on the chain. */
export const memoStep = (text: string): SolanaStep => ({
  instruction: { program: MEMO_PROGRAM, accounts: [], data: utf8ToBytes(text) },
});

export function encodeStep(step: Json, vault: string | undefined): Uint8Array {
  const [kind, json] = step.oneOf("transfer", "token_transfer", "instruction");
  if (kind === "instruction") {
    json.allowing("program", "accounts", "data");
    const accounts = json.get("accounts").list(readAccount);
    return instruction(json.get("program").text(), accounts, json.get("data").bytes());
  }
  if (vault === undefined) {
    throw malformed("a transfer needs the account's vault_address");
  }
  const to = json.get("to").text();
  if (kind === "transfer") {
    return instruction(
      SYSTEM_PROGRAM,
      [
        { address: vault, signer: true, writable: true },
        { address: to, writable: true },
      ],
      struct(u32(SYSTEM_TRANSFER), u64(json.allowing("to", "lamports").get("lamports").u64())),
    );
  }
  const mint = json.allowing("to", "mint", "amount", "decimals").get("mint").text();
  return instruction(
    TOKEN_PROGRAM,
    [
      { address: tokenAccountOf(vault, mint), writable: true },
      { address: mint },
      { address: tokenAccountOf(to, mint), writable: true },
      { address: vault, signer: true },
    ],
    struct(u8(TRANSFER_CHECKED), u64(json.get("amount").u64()), u8(json.get("decimals").integer())),
  );
}

export function instructionInWords(reader: Reader): string {
  const program = reader.base58();
  const accounts = reader.list(reader.u8(), () => ({
    address: reader.base58(),
    flags: reader.pick("account flag", ["", " signer", " writable", " signer writable"]),
  }));
  const data = reader.sized();
  if (program === MEMO_PROGRAM && accounts.length === 0) {
    return `add the memo ${textOrHex(data)}`;
  }
  const all = listed(accounts.map((each) => each.address + each.flags));
  return (
    transferInWords(
      program,
      accounts.map((each) => each.address),
      data,
    ) ??
    `NOT UNDERSTOOD: call program ${program} with data 0x${hex.encode(data)} and accounts ${all}`
  );
}

/** Only these two forms. The token program's plain Transfer names no mint, so it is not one. */
function transferInWords(program: string, accounts: string[], data: Uint8Array) {
  const reader = new Reader(data);
  const is = (expected: string, accountCount: number, size: number) =>
    program === expected && accounts.length === accountCount && data.length === size;
  if (is(SYSTEM_PROGRAM, 2, 12) && reader.u32() === SYSTEM_TRANSFER) {
    const [from, to] = accounts;
    return `send ${decimal(reader.u64(), SOL_DECIMALS)} SOL to ${to}, from ${from}`;
  }
  if (is(TOKEN_PROGRAM, 4, 10) && reader.u8() === TRANSFER_CHECKED) {
    const [from, mint, to] = accounts;
    const amount = decimal(reader.u64(), reader.u8());
    return `send ${amount} of token ${mint} to token account ${to}, from ${from}`;
  }
  return undefined;
}

function readAccount(json: Json): AccountMeta {
  const flag = (name: string) => json.get(name).optional((each) => each.boolean()) ?? false;
  json.allowing("address", "signer", "writable");
  return {
    address: json.get("address").text(),
    signer: flag("signer"),
    writable: flag("writable"),
  };
}

function instruction(program: string, accounts: AccountMeta[], data: Uint8Array): Uint8Array {
  const metas = accounts.map((each) =>
    struct(address(each.address), u8((each.signer ? SIGNER : 0) | (each.writable ? WRITABLE : 0))),
  );
  return struct(address(program), counted(metas), bytes(data));
}

/** The program-derived address with the highest bump that is off the curve. */
function tokenAccountOf(wallet: string, mint: string): string {
  const seeds = struct(address(wallet), address(TOKEN_PROGRAM), address(mint));
  const suffix = struct(address(ASSOCIATED_TOKEN_PROGRAM), utf8ToBytes("ProgramDerivedAddress"));
  for (let bump = 255; bump > 0; bump--) {
    const candidate = sha256(struct(seeds, u8(bump), suffix));
    if (!ed25519.utils.isValidPublicKey(candidate, true)) {
      return base58.encode(candidate);
    }
  }
  throw malformed("this wallet has no token account for this mint");
}
