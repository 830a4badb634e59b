// What the server says of accounts. Names are the wire's, and a u64 becomes a bigint.
import { base58 } from "@scure/base";
import { QuorateError } from "../errors.js";
import type { Json } from "../json.js";
import { type BookEntry, readBookEntry } from "./book.js";
import { type ExecutionReport, readReport } from "./execution.js";
import { policyKey } from "./operation.js";
import { Payload } from "./payload.js";
import { type PolicyTerms, readTerms } from "./settings.js";
import { type AccountSigner, readSigner } from "./signer.js";

export interface Account {
  readonly name: string;
  readonly vault: string;
  readonly vault_address: string;
  readonly version: number;
  readonly last_policy_id: number;
  /** The most lamports that one transaction may pay for priority. An older server has no cap. */
  readonly priority_fee_cap?: bigint | undefined;
  readonly settings: Consensus;
  readonly policies: readonly Policy[];
  /** Changed only by a quorum of the signers. */
  readonly book?: readonly BookEntry[];
}

export interface Consensus {
  readonly key: string;
  readonly threshold: number;
  readonly time_lock_seconds: number;
  /** The latest transaction's. A new one takes this plus 1. */
  readonly transaction_index: bigint;
  readonly stale_index: bigint;
  readonly members: readonly Member[];
}

export interface Member {
  readonly key: string;
  /** The last one used. */
  readonly nonce: bigint;
  readonly counter: number;
  readonly signer: AccountSigner;
  readonly session: { readonly key: string; readonly expires_at: number } | undefined;
  /** Whether a passkey may sign without verifying its user, or in another site's frame. */
  readonly verification_waived?: boolean;
}

/** What a policy may spend on fees and rent in each period, and has spent in the last one used. */
export interface FeeBudget {
  readonly lamports: bigint;
  readonly period_seconds: number;
  readonly spent: bigint;
  readonly period_start: number;
}

export interface Policy {
  readonly id: number;
  readonly spent: bigint;
  readonly period_start: number;
  /** An older server has none. */
  readonly fee_budget?: FeeBudget | undefined;
  readonly terms: PolicyTerms;
  readonly consensus: Consensus;
}

const STATUSES = [
  "CREATED",
  "DRAFT",
  "ACTIVE",
  "APPROVED",
  "REJECTED",
  "CANCELLED",
  "EXECUTED",
] as const;
const EXECUTION_STATUSES = ["SIGNED", "SENT", "LANDED", "FAILED"] as const;

export interface AccountTransaction {
  readonly index: bigint;
  readonly status: (typeof STATUSES)[number];
  readonly payload: Payload;
  readonly approved_at: number;
  readonly approvals: readonly string[];
  readonly rejections: readonly string[];
  readonly cancellations: readonly string[];
  /** Once the vault has had something to sign for it, or may have had. */
  readonly execution?: ExecutionReport | undefined;
  /** A canonical key. This and the time, in Unix seconds, are absent from an older store. */
  readonly proposer?: string | undefined;
  readonly created_at?: number | undefined;
  /** The index of the batch that this is a part of. */
  readonly part_of?: bigint | undefined;
  /** Why the approval that completed the quorum could not run it. */
  readonly not_executed?: string | undefined;
}

/** What the vault signed. */
export interface Execution {
  readonly signature: Uint8Array;
  /** The signed Solana or NEAR transaction, or the message behind its tag. */
  readonly bytes: Uint8Array;
  /** SIGNED, unless the server broadcasts. */
  readonly status: (typeof EXECUTION_STATUSES)[number];
  /** Says more than `status`. An older server gives none. */
  readonly report?: ExecutionReport | undefined;
}

/** A name goes into paths, and is shown to signers. */
export function checkName(name: string): string {
  if (typeof name !== "string" || !/^[a-z0-9][a-z0-9_-]{0,63}$/.test(name)) {
    throw new QuorateError(
      "invalid_input",
      "an account's name is 1 to 64 of a-z, 0-9, _ and -, and starts with a letter or digit",
    );
  }
  return name;
}

export function requireNamed(state: Account, name: string): void {
  if (state.name !== name) {
    throw new QuorateError("invalid_input", `that is not the state of account ${name}`);
  }
}

/** A policy's key is derived here, so that to know the settings' key is to know them all. */
export function consensusOf({ name, settings, policies }: Account, policyId: number): Consensus {
  if (policyId === 0) {
    return settings;
  }
  const policy = policies.find(({ id }) => id === policyId);
  if (!policy) {
    throw new QuorateError("not_found", `account ${name} has no policy ${policyId}`);
  }
  return { ...policy.consensus, key: policyKey(settings.key, policyId) };
}

export const readAccount = (json: Json): Account => ({
  name: json.get("name").text(),
  vault: json.get("vault").hex(32),
  vault_address: base58.encode(json.get("vault").bytes(32)),
  version: json.get("version").integer(),
  last_policy_id: json.get("last_policy_id").integer(),
  priority_fee_cap: json.get("priority_fee_cap").optional((cap) => cap.u64()),
  settings: readConsensus(json.get("settings")),
  policies: json.get("policies").list(readPolicy),
  book: json.get("book").optional((book) => book.list(readBookEntry)) ?? [],
});

const readPolicy = (json: Json): Policy => ({
  id: json.get("id").integer(),
  spent: json.get("spent").u64(),
  period_start: json.get("period_start").integer(),
  fee_budget: json.get("fee_budget").optional((budget) => ({
    lamports: budget.get("lamports").u64(),
    period_seconds: budget.get("period_seconds").integer(),
    spent: budget.get("spent").u64(),
    period_start: budget.get("period_start").integer(),
  })),
  terms: readTerms(json.get("terms")),
  consensus: readConsensus(json.get("consensus")),
});

const readConsensus = (json: Json): Consensus => ({
  key: json.get("key").hex(32),
  threshold: json.get("threshold").integer(),
  time_lock_seconds: json.get("time_lock_seconds").integer(),
  transaction_index: json.get("transaction_index").u64(),
  stale_index: json.get("stale_index").u64(),
  members: json.get("members").list(readMember),
});

const readMember = (json: Json): Member => ({
  key: json.get("key").hex(32),
  nonce: json.get("nonce").u64(),
  counter: json.get("counter").integer(),
  signer: readSigner(json.get("signer")),
  verification_waived:
    json.get("verification_waived").optional((each) => each.boolean()) ??
    json.get("signer").get("type").text() === "P256_WEBAUTHN",
  session: json.get("session").optional((session) => ({
    key: session.get("key").hex(32),
    expires_at: session.get("expires_at").integer(),
  })),
});

export function readTransaction(json: Json): AccountTransaction {
  const keys = (name: string) => json.get(name).list((key) => key.hex(32));
  return {
    index: json.get("index").u64(),
    status: json.get("status").choice(STATUSES),
    payload: Payload.fromBytes(json.get("payload").bytes()),
    approved_at: json.get("approved_at").integer(),
    approvals: keys("approvals"),
    rejections: keys("rejections"),
    cancellations: keys("cancellations"),
    execution: json.get("execution").optional(readReport),
    proposer: json.get("proposer").optional((key) => key.hex(32)),
    created_at: json.get("created_at").optional((time) => time.integer()),
    part_of: json.get("part_of").optional((index) => index.u64()),
    not_executed: json.get("not_executed").optional((reason) => reason.text()),
  };
}

export const readExecution = (json: Json): Execution => ({
  signature: json.get("signature").bytes(64),
  bytes: json.get("bytes").bytes(),
  status: json.get("status").choice(EXECUTION_STATUSES),
  report: json.get("state").optional(() => readReport(json)),
});
