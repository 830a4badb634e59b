import { sha256 } from "@noble/hashes/sha2.js";
import { hex } from "@scure/base";
import { orRefuse, QuorateError } from "../errors.js";
import { Json } from "../json.js";
import { type Action, encodeAction } from "../near/actions.js";
import { bytes, string, variant, vector } from "../near/borsh.js";
import { readAddressTable } from "./address-table.js";
import { consequences } from "./consequences.js";
import { nearInWords } from "./near.js";
import { Reader } from "./reader.js";
import { encodeSettingsAction, type SettingsAction } from "./settings.js";
import { type Change, readChange } from "./settings-words.js";
import { counted, encodeStep, readInstruction, type SolanaStep } from "./solana.js";
import { solanaInWords } from "./solana-words.js";
import type { Account } from "./state.js";
import { listed, textOrHex } from "./words.js";

/** A payload as people write it, and as `quorate account` reads it. */
export type PayloadFile =
  | { solana: readonly SolanaStep[] }
  | { near: { signer_id: string; receiver_id: string; actions: readonly Action[] } }
  | { message: string | Uint8Array }
  | { settings: readonly SettingsAction[] }
  | { batch: readonly { solana: readonly SolanaStep[] }[] };

const KINDS = ["solana", "near", "message", "settings", "batch"] as const;
/** In the order of their tags. */
const FORMS = ["solana", "near", "message", "settings", "solana with tables", "batch"] as const;
const MAX_BYTES = 65_536;
const MAX_BATCH_BYTES = 393_216;
// No payload starts with it, so a batch's hash is no other payload's.
const BATCH_COMMITMENT = 0xff;

/** What a transaction does. It holds only its bytes, so what it says is what is hashed. */
export class Payload {
  readonly #bytes: Uint8Array;
  readonly #words: readonly string[];
  readonly #changes: readonly Change[];
  readonly kind: (typeof KINDS)[number];
  /** A batch's Solana transactions, each of which lands or does not by itself. Otherwise none. */
  readonly parts: readonly Payload[];

  private constructor(encoded: Uint8Array) {
    const reader = new Reader(encoded);
    const form = reader.pick("kind", FORMS);
    const limit = form === "batch" ? MAX_BATCH_BYTES : MAX_BYTES;
    if (encoded.length > limit) {
      throw new QuorateError("too_large", `a payload is limited to ${limit} bytes`);
    }
    this.kind = form === "solana with tables" ? "solana" : form;
    this.parts = Object.freeze(
      form === "batch" ? reader.some(() => new Payload(takePart(reader))) : [],
    );
    this.#changes = form === "settings" ? reader.some(() => readChange(reader)) : [];
    this.#words =
      form === "settings"
        ? this.#changes.map(({ words }) => words)
        : form === "batch"
          ? this.parts.flatMap((part) => ["in a transaction of its own:", ...part.#words])
          : describe(form, reader);
    this.#bytes = encoded;
    reader.end();
  }

  /** Transfers need the account's `vault_address`, which they are paid from. */
  static of(file: PayloadFile, vaultAddress?: string): Payload {
    return orRefuse("invalid_body", "the payload is malformed", () => {
      const [kind] = new Json(file, "payload").oneOf(...KINDS);
      return new Payload(variant(FORMS.indexOf(kind), ...encode(file, vaultAddress)));
    });
  }

  /** From bytes or hex. Refuses whatever it cannot put into words. */
  static fromBytes(encoded: Uint8Array | string): Payload {
    return new Payload(new Json(encoded, "payload").bytes());
  }

  toBytes(): Uint8Array {
    return this.#bytes.slice();
  }

  /** A batch's is of its parts' hashes. */
  hash(): Uint8Array {
    return sha256(
      this.kind === "batch"
        ? variant(BATCH_COMMITMENT, counted(this.parts.map((part) => part.hash())))
        : this.#bytes,
    );
  }

  /** A line of plain text, not HTML, for each step. */
  inWords(): string[] {
    return [...this.#words];
  }

  /** The same, and then what running it now would mean for this account. Show this to a voter. */
  inWordsFor(account: Account): string[] {
    return [...this.#words, ...consequences(this.#changes, account)];
  }

  toJSON(): string {
    return hex.encode(this.#bytes);
  }
}

function encode(file: PayloadFile, vault: string | undefined): Uint8Array[] {
  const json = new Json(file, "payload");
  if ("solana" in file) {
    return [counted(json.get("solana").list((step) => encodeStep(step, vault)))];
  }
  if ("batch" in file) {
    json.get("batch").list((part) => part.oneOf("solana"));
    return [counted(file.batch.map((part) => Payload.of(part, vault).toBytes()))];
  }
  if ("near" in file) {
    json.get("near").allowing("signer_id", "receiver_id", "actions");
    const { signer_id, receiver_id, actions } = file.near;
    return [string(signer_id), string(receiver_id), vector(actions, encodeAction)];
  }
  if ("message" in file) {
    return [file.message instanceof Uint8Array ? bytes(file.message) : string(file.message)];
  }
  return [counted(json.get("settings").list(encodeSettingsAction))];
}

function describe(
  form: Exclude<(typeof FORMS)[number], "settings" | "batch">,
  reader: Reader,
): string[] {
  switch (form) {
    case "solana":
      return solanaInWords(readInstructions(reader));
    case "solana with tables":
      return [
        ...solanaInWords(readInstructions(reader)),
        ...reader
          .some(() => readAddressTable(reader))
          .map(
            ({ address, entries }) =>
              `WARNING: only the node vouches that lookup table ${address} holds ${listed(entries.map((each) => each.address))}`,
          ),
      ];
    case "near":
      return nearInWords(reader);
    case "message":
      return [`sign the message ${textOrHex(reader.sized())}`];
  }
}

const readInstructions = (reader: Reader) => reader.some(() => readInstruction(reader));

const takePart = (reader: Reader) =>
  reader.span(() => reader.variant("kind of part", [() => readInstructions(reader)]));
