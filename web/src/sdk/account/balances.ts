// What the server's Solana node says a vault holds, and what a payload would change.
import { base58 } from "@scure/base";
import { QuorateError } from "../errors.js";
import type { Json } from "../json.js";
import { address } from "./solana.js";

export interface Balance {
  /** Undefined for SOL. */
  readonly mint: string | undefined;
  /** In lamports, or the token's smallest unit. */
  readonly amount: bigint;
  readonly decimals: number;
  /** Whether the token's issuer has frozen any of it. */
  readonly frozen: boolean;
}

/** What a payload would do if it ran now. Nothing signed vouches for it: mark it as the node's. */
export interface Preview {
  /** Why it would fail. */
  readonly error: string | undefined;
  /** The vault's first. */
  readonly changes: readonly {
    readonly owner: string;
    readonly mint: string | undefined;
    readonly delta: bigint;
    readonly decimals: number;
  }[];
  /** Plain text, not HTML. One that starts with "WARNING" is a warning. */
  readonly notes: readonly string[];
}

export const readBalances = (json: Json): Balance[] =>
  json.get("balances").list((each) => ({
    ...readAsset(each),
    amount: each.get("amount").u64(),
    frozen: each.get("frozen").optional((frozen) => frozen.boolean()) ?? false,
  }));

export const readPreview = (json: Json): Preview => ({
  error: json.get("error").optional((error) => error.text()),
  changes: json.get("changes").list((each) => ({
    ...readAsset(each),
    owner: readAddress(each.get("owner")),
    delta: readDelta(each.get("delta")),
  })),
  notes: json.get("notes").list((note) => note.text()),
});

const readAddress = (json: Json) => base58.encode(address(json.text()));

function readAsset(json: Json) {
  const decimals = json.get("decimals").integer();
  if (decimals < 0 || decimals > 255) {
    throw new QuorateError("invalid_body", "a token has 0 to 255 decimals");
  }
  return { mint: json.get("mint").optional(readAddress), decimals };
}

function readDelta(json: Json): bigint {
  if (!/^-?\d{1,30}$/.test(json.text())) {
    throw new QuorateError("invalid_body", "a balance's change must be a whole number");
  }
  return BigInt(json.text());
}
