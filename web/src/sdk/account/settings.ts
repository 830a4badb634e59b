// Changes to an account: their bytes.
import type { Json } from "../json.js";
import { type Integer, struct, u16, u32, u64, variant } from "../near/borsh.js";
import { type BookEntry, type BookKey, encodeBookEntry, encodeBookKey } from "./book.js";
import { type AccountSigner, encodeSigner, readSigner } from "./signer.js";
import { address, counted } from "./solana.js";

export type SettingsAction =
  | { add_signer: AccountSigner }
  | { remove_signer: string }
  | { set_threshold: number }
  | { set_time_lock: number }
  | { migrate_to_v2: Record<string, never> }
  | { create_policy: PolicyTerms }
  | { update_policy: { id: number; terms: PolicyTerms } }
  | { remove_policy: number }
  | { set_priority_fee_cap: Integer }
  | { set_fee_budget: { id: number; lamports: Integer; period_seconds: number } }
  | { require_user_verification: Record<string, never> }
  | { remove_everywhere: string }
  | { set_name: BookEntry }
  | { remove_name: BookKey };

/** Times are Unix seconds. Left out or 0, the policy starts at once and never expires. */
export type PolicyTerms = Rule & {
  signers: readonly AccountSigner[];
  threshold: number;
  time_lock_seconds?: number;
  starts_at?: number;
  expires_at?: number;
};

type Rule = { spending_limit: SpendingLimit } | { allowed_programs: readonly string[] };

interface SpendingLimit {
  amount: Integer;
  period_seconds: number;
  /** Without it, the limit is of SOL. */
  mint?: string;
  /** Without any, anyone may be paid. */
  destinations?: readonly string[];
}

/** In the order of their tags. */
const ACTIONS = [
  "add_signer",
  "remove_signer",
  "set_threshold",
  "set_time_lock",
  "migrate_to_v2",
  "create_policy",
  "update_policy",
  "remove_policy",
  "set_priority_fee_cap",
  "set_fee_budget",
  "require_user_verification",
  "remove_everywhere",
  "set_name",
  "remove_name",
] as const;

export function encodeSettingsAction(action: Json): Uint8Array {
  const [kind, json] = action.oneOf(...ACTIONS);
  return variant(ACTIONS.indexOf(kind), encodeFields(kind, json));
}

function encodeFields(kind: (typeof ACTIONS)[number], json: Json): Uint8Array {
  switch (kind) {
    case "add_signer":
      return encodeSigner(json);
    case "remove_signer":
    case "remove_everywhere":
      return json.bytes(32);
    case "set_threshold":
      return u16(json.integer());
    case "set_time_lock":
    case "remove_policy":
      return u32(json.integer());
    case "set_priority_fee_cap":
      return u64(json.u64());
    case "set_fee_budget":
      json.allowing("id", "lamports", "period_seconds");
      return struct(
        u32(json.get("id").integer()),
        u64(json.get("lamports").u64()),
        u32(json.get("period_seconds").integer()),
      );
    case "migrate_to_v2":
    case "require_user_verification":
      json.allowing();
      return struct();
    case "set_name":
      return encodeBookEntry(json.allowing("kind", "key", "name"));
    case "remove_name":
      return encodeBookKey(json.allowing("kind", "key"));
    case "create_policy":
      return encodeTerms(json);
    case "update_policy":
      json.allowing("id", "terms");
      return struct(u32(json.get("id").integer()), encodeTerms(json.get("terms")));
  }
}

export function readTerms(json: Json) {
  const limit = json.get("spending_limit").optional(readLimit);
  const orZero = (name: string) => json.get(name).optional((each) => each.integer()) ?? 0;
  const terms = {
    ...(limit
      ? { spending_limit: limit }
      : { allowed_programs: texts(json.get("allowed_programs")) }),
    signers: json.get("signers").list(readSigner),
    threshold: json.get("threshold").integer(),
    time_lock_seconds: orZero("time_lock_seconds"),
    starts_at: orZero("starts_at"),
    expires_at: orZero("expires_at"),
  };
  return terms satisfies PolicyTerms;
}

function readLimit(json: Json): SpendingLimit {
  const mint = json.get("mint").optional((each) => each.text());
  json.allowing("amount", "period_seconds", "mint", "destinations");
  return {
    amount: json.get("amount").u64(),
    period_seconds: json.get("period_seconds").integer(),
    ...(mint !== undefined && { mint }),
    destinations: json.get("destinations").optional(texts) ?? [],
  };
}

const texts = (json: Json) => json.list((each) => each.text());

function encodeTerms(json: Json): Uint8Array {
  const terms = readTerms(json);
  json.allowing(...Object.keys(terms));
  return struct(
    encodeRule(terms),
    counted(json.get("signers").list(encodeSigner)),
    u16(terms.threshold),
    u32(terms.time_lock_seconds),
    u32(terms.starts_at),
    u32(terms.expires_at),
  );
}

function encodeRule(rule: Rule): Uint8Array {
  const addresses = (all: readonly string[]) => counted(all.map(address));
  if ("allowed_programs" in rule) {
    return variant(1, addresses(rule.allowed_programs));
  }
  const { mint, amount, period_seconds, destinations = [] } = rule.spending_limit;
  const mints = mint === undefined ? [] : [mint];
  return variant(0, addresses(mints), u64(amount), u32(period_seconds), addresses(destinations));
}
