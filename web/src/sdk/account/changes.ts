// The bytes of a change to an account, read back.
import { hex } from "@scure/base";
import { type BookEntry, type BookKey, decodeBookEntry, decodeBookKey } from "./book.js";
import type { Reader } from "./reader.js";
import type { PolicyTerms } from "./settings.js";
import { type AccountSigner, decodeSigner } from "./signer.js";

export type Change =
  | { type: "add_signer"; signer: AccountSigner }
  | { type: "remove_signer" | "remove_everywhere"; key: string }
  | { type: "set_threshold"; threshold: number }
  | { type: "set_time_lock"; seconds: number }
  | { type: "migrate_to_v2" | "require_user_verification" }
  | { type: "create_policy"; terms: PolicyTerms }
  | { type: "update_policy"; id: number; terms: PolicyTerms }
  | { type: "remove_policy"; id: number }
  | { type: "set_priority_fee_cap"; lamports: bigint }
  | { type: "set_fee_budget"; id: number; lamports: bigint; seconds: number }
  | { type: "set_name"; entry: BookEntry }
  | { type: "remove_name"; named: BookKey };

export function readChange(reader: Reader): Change {
  const key = () => hex.encode(reader.take(32));
  return reader.variant<Change>("settings action", [
    () => ({ type: "add_signer", signer: decodeSigner(reader) }),
    () => ({ type: "remove_signer", key: key() }),
    () => ({ type: "set_threshold", threshold: reader.u16() }),
    () => ({ type: "set_time_lock", seconds: reader.u32() }),
    () => ({ type: "migrate_to_v2" }),
    () => ({ type: "create_policy", terms: decodeTerms(reader) }),
    () => ({ type: "update_policy", id: reader.u32(), terms: decodeTerms(reader) }),
    () => ({ type: "remove_policy", id: reader.u32() }),
    () => ({ type: "set_priority_fee_cap", lamports: reader.u64() }),
    () => ({
      type: "set_fee_budget",
      id: reader.u32(),
      lamports: reader.u64(),
      seconds: reader.u32(),
    }),
    () => ({ type: "require_user_verification" }),
    () => ({ type: "remove_everywhere", key: key() }),
    () => ({ type: "set_name", entry: decodeBookEntry(reader) }),
    () => ({ type: "remove_name", named: decodeBookKey(reader) }),
  ]);
}

const decodeTerms = (reader: Reader): PolicyTerms => ({
  ...(reader.pick("kind of policy", [true, false])
    ? { spending_limit: decodeLimit(reader) }
    : { allowed_programs: addressesIn(reader) }),
  signers: reader.list(reader.u8(), () => decodeSigner(reader)),
  threshold: reader.u16(),
  time_lock_seconds: reader.u32(),
  starts_at: reader.u32(),
  expires_at: reader.u32(),
});

const decodeLimit = (reader: Reader) => ({
  ...(reader.pick("number of mints", [false, true]) && { mint: reader.base58() }),
  amount: reader.u64(),
  period_seconds: reader.u32(),
  destinations: addressesIn(reader),
});

const addressesIn = (reader: Reader) => reader.list(reader.u8(), () => reader.base58());
