// Solana instructions in a payload: their bytes.
import { ed25519 } from "@noble/curves/ed25519.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { base58 } from "@scure/base";
import { orRefuse } from "../errors.js";
import type { Json } from "../json.js";
import { bytes, fixed, type Integer, malformed, struct, u8, u32, u64 } from "../near/borsh.js";
import type { Reader } from "./reader.js";

/** Addresses are Base58. A token goes between the associated token accounts of two wallets. */
export type SolanaStep =
  | { transfer: { to: string; lamports: Integer } }
  | { token_transfer: { to: string; mint: string; amount: Integer; decimals: number } }
  | { create_token_account: { to: string; mint: string } }
  | { compute_unit_limit: number }
  | { compute_unit_price: Integer }
  | {
      instruction: { program: string; accounts: readonly AccountMeta[]; data: string | Uint8Array };
    };

export interface Instruction {
  readonly program: string;
  readonly accounts: readonly AccountMeta[];
  readonly data: Uint8Array;
}

interface AccountMeta {
  address: string;
  signer?: boolean;
  writable?: boolean;
}

export const SYSTEM_PROGRAM = "11111111111111111111111111111111";
export const TOKEN_PROGRAM = "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA";
export const TOKEN_2022_PROGRAM = "TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb";
export const ASSOCIATED_TOKEN_PROGRAM = "ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL";
export const MEMO_PROGRAM = "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr";
export const COMPUTE_BUDGET_PROGRAM = "ComputeBudget111111111111111111111111111111";
const SYSTEM_TRANSFER = 2;
const TRANSFER_CHECKED = 12;
export const UNIT_LIMIT = 2;
export const UNIT_PRICE = 3;
const CREATE_IF_ABSENT = 1;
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
  const [kind, json] = step.oneOf(
    "transfer",
    "token_transfer",
    "create_token_account",
    "compute_unit_limit",
    "compute_unit_price",
    "instruction",
  );
  if (kind === "compute_unit_limit") {
    return instruction(COMPUTE_BUDGET_PROGRAM, [], struct(u8(UNIT_LIMIT), u32(json.integer())));
  }
  if (kind === "compute_unit_price") {
    return instruction(COMPUTE_BUDGET_PROGRAM, [], struct(u8(UNIT_PRICE), u64(json.u64())));
  }
  if (kind === "instruction") {
    json.allowing("program", "accounts", "data");
    const accounts = json.get("accounts").list(readAccount);
    return instruction(json.get("program").text(), accounts, json.get("data").bytes());
  }
  if (vault === undefined) {
    throw malformed(`a ${kind} step needs the account's vault_address`);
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
  if (kind === "create_token_account") {
    const accounts = creationAccounts(vault, to, json.allowing("to", "mint").get("mint").text());
    return instruction(ASSOCIATED_TOKEN_PROGRAM, accounts, u8(CREATE_IF_ABSENT));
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

/** Those of the instruction that creates a wallet's associated token account. */
const creationAccounts = (payer: string, wallet: string, mint: string): AccountMeta[] => [
  { address: payer, signer: true, writable: true },
  { address: tokenAccountOf(wallet, mint), writable: true },
  ...[wallet, mint, SYSTEM_PROGRAM, TOKEN_PROGRAM].map((each) => ({ address: each })),
];

export function readInstruction(reader: Reader): Instruction {
  const program = reader.base58();
  const accounts = reader.list(reader.u8(), () => {
    const account = reader.base58();
    const flags = reader.pick("account flag", [0, SIGNER, WRITABLE, SIGNER | WRITABLE]);
    return { address: account, signer: (flags & SIGNER) !== 0, writable: (flags & WRITABLE) !== 0 };
  });
  return { program, accounts, data: reader.sized() };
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
export function tokenAccountOf(wallet: string, mint: string, program = TOKEN_PROGRAM): string {
  const seeds = struct(address(wallet), address(program), address(mint));
  const suffix = struct(address(ASSOCIATED_TOKEN_PROGRAM), utf8ToBytes("ProgramDerivedAddress"));
  for (let bump = 255; bump > 0; bump--) {
    const candidate = sha256(struct(seeds, u8(bump), suffix));
    if (!ed25519.utils.isValidPublicKey(candidate, true)) {
      return base58.encode(candidate);
    }
  }
  throw malformed("this wallet has no token account for this mint");
}
