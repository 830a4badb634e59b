// Changes to an account: their bytes, and those bytes in words.
import { hex } from "@scure/base";
import type { Json } from "../json.js";
import { type Integer, struct, u16, u32, u64, variant } from "../near/borsh.js";
import type { Reader } from "./reader.js";
import { type AccountSigner, encodeSigner, readSigner, signerInWords } from "./signer.js";
import { address, counted } from "./solana.js";
import { instant, listed } from "./words.js";

export type SettingsAction =
  | { add_signer: AccountSigner }
  | { remove_signer: string }
  | { set_threshold: number }
  | { set_time_lock: number }
  | { migrate_to_v2: Record<string, never> }
  | { create_policy: PolicyTerms }
  | { update_policy: { id: number; terms: PolicyTerms } }
  | { remove_policy: number };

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
      return json.bytes(32);
    case "set_threshold":
      return u16(json.integer());
    case "set_time_lock":
    case "remove_policy":
      return u32(json.integer());
    case "migrate_to_v2":
      json.allowing();
      return struct();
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

export function settingsActionInWords(reader: Reader): string {
  return reader.variant("settings action", [
    () => `add the signer ${signerInWords(reader)}`,
    () => `remove the signer ${hex.encode(reader.take(32))}`,
    () => `set the threshold to ${reader.u16()}`,
    () => `set the time lock to ${reader.u32()} s`,
    () => "migrate to version 2, which allows external signers",
    () => `create a policy: ${termsInWords(reader)}`,
    () => `change policy ${reader.u32()} to: ${termsInWords(reader)}`,
    () => `remove policy ${reader.u32()}`,
  ]);
}

function termsInWords(reader: Reader): string {
  const rule = reader.variant("kind of policy", [
    () => limitInWords(reader),
    () => `run any instruction of the programs ${listed(addressesIn(reader))}`,
  ]);
  const signers = listed(reader.list(reader.u8(), () => signerInWords(reader)));
  const time = (seconds: number, ifZero: string) => (seconds === 0 ? ifZero : instant(seconds));
  return [
    `${reader.u16()} of ${signers} may ${rule}`,
    `with a time lock of ${reader.u32()} s`,
    `from ${time(reader.u32(), "now")} until ${time(reader.u32(), "it is removed")}`,
  ].join(", ");
}

function limitInWords(reader: Reader): string {
  const unit = reader.variant("number of mints", [
    () => "lamports",
    () => `base units of token ${reader.base58()}`,
  ]);
  const limit = `spend up to ${reader.u64()} ${unit} every ${reader.u32()} s`;
  const destinations = addressesIn(reader);
  return `${limit}, to ${destinations.length === 0 ? "anyone" : listed(destinations)}`;
}

const addressesIn = (reader: Reader) => reader.list(reader.u8(), () => reader.base58());
