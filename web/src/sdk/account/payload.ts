import { sha256 } from "@noble/hashes/sha2.js";
import { hex } from "@scure/base";
import { orRefuse, QuorateError } from "../errors.js";
import { Json } from "../json.js";
import { type Action, encodeAction } from "../near/actions.js";
import { bytes, string, variant, vector } from "../near/borsh.js";
import { readAddressTable } from "./address-table.js";
import type { Payment } from "./call.js";
import { readChange } from "./changes.js";
import { type Content, readingsOf, transactionsOf, wordsForVoter, wordsOf } from "./content.js";
import { Names } from "./names.js";
import { nearInWords } from "./near.js";
import { Reader } from "./reader.js";
import { encodeSettingsAction, type SettingsAction } from "./settings.js";
import { counted, encodeStep, readInstruction, type SolanaStep } from "./solana.js";
import type { Account } from "./state.js";
import { textOrHex } from "./words.js";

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
  readonly #content: Content;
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
    this.#content =
      form === "batch"
        ? { transactions: this.parts.flatMap((part, at) => part.#asPart(at + 1)) }
        : readContent(form, reader);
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

  /**
   * What it does, in lines of plain text, not HTML. With an account it has that account's names, but
   * no advice: that suits what has been decided already.
   */
  inWords(): string[];
  inWords(account: Account): string[];
  inWords(account?: Account): string[] {
    return wordsOf(this.#content, account);
  }

  /** With the account's names, and what running it now would mean. Show this to a voter. */
  inWordsFor(account: Account): string[] {
    return wordsForVoter(this.#content, account);
  }

  /** Its transfers on the vault's authority, in order. It may do more: see `onlyPays`. */
  paymentsFor(account: Account): Payment[] {
    return readingsOf(this.#content, Names.of(account)).flatMap(({ payments }) => payments);
  }

  /**
   * Whether it does nothing but pay from the vault's own accounts, with memos, a compute budget and
   * the token accounts that it pays, and takes no address from a lookup table.
   */
  onlyPays(account: Account): boolean {
    const readings = readingsOf(this.#content, Names.of(account));
    return readings.length > 0 && readings.every(({ onlyPays }) => onlyPays);
  }

  toJSON(): string {
    return hex.encode(this.#bytes);
  }

  #asPart(part: number) {
    return transactionsOf(this.#content).map((transaction) => ({ ...transaction, part }));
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

function readContent(form: Exclude<(typeof FORMS)[number], "batch">, reader: Reader): Content {
  switch (form) {
    case "solana":
    case "solana with tables": {
      const instructions = readInstructions(reader);
      const tables = form === "solana" ? [] : reader.some(() => readAddressTable(reader));
      return { transactions: [{ part: 0, instructions, tables }] };
    }
    case "settings":
      return { changes: reader.some(() => readChange(reader)) };
    case "near":
      return { words: nearInWords(reader) };
    case "message":
      return { words: [`sign the message ${textOrHex(reader.sized())}`] };
  }
}

const readInstructions = (reader: Reader) => reader.some(() => readInstruction(reader));

const takePart = (reader: Reader) =>
  reader.span(() => reader.variant("kind of part", [() => readInstructions(reader)]));
