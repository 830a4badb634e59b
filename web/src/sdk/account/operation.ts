// Operations, and what a signer signs for each (docs/reference/accounts-protocol.md).
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { hex } from "@scure/base";
import { Json } from "../json.js";
import { type Integer, string, struct, u8, u16, u32, u64, unsigned } from "../near/borsh.js";
import { Payload } from "./payload.js";
import type { Account } from "./state.js";
import { instant } from "./words.js";

/** In the order of their numbers. */
const CHOICES = ["APPROVE", "REJECT", "CANCEL"] as const;

const TYPES = [
  "sync",
  "create_transaction",
  "create_proposal",
  "activate",
  "vote",
  "execute",
  "create_session_key",
  "revoke_session_key",
  "create_buffer",
  "extend_buffer",
  "create_from_buffer",
  "close_buffer",
  "propose",
  "approve_and_execute",
] as const;

interface BufferName<Bytes> {
  creator: Bytes;
  index: number;
  final_hash: Bytes;
}

type Shape<Bytes> =
  | {
      type: "sync" | "create_transaction" | "activate" | "execute";
      index: Integer;
      payload: Payload;
    }
  | { type: "create_proposal"; index: Integer; draft: boolean }
  | { type: "vote"; index: Integer; payload: Payload; choice: (typeof CHOICES)[number] }
  | { type: "propose"; index: Integer; payload: Payload; approve: boolean }
  | { type: "approve_and_execute"; index: Integer; payload: Payload }
  | { type: "create_session_key"; signer: Bytes; session_key: Bytes; expires_at: number }
  | { type: "revoke_session_key"; signer: Bytes }
  | { type: "create_buffer"; buffer: BufferName<Bytes>; final_size: number }
  | { type: "extend_buffer"; buffer: BufferName<Bytes>; chunk: Bytes }
  | { type: "create_from_buffer"; buffer: BufferName<Bytes>; index: Integer }
  | { type: "close_buffer"; buffer: BufferName<Bytes> };

/** Something that a signer approves, as on the wire. Bytes are hex, or a Uint8Array. */
export type Operation = Shape<string | Uint8Array>;

/** A checked copy, which JSON.stringify turns into the wire form. */
export type CheckedOperation = Shape<string>;

export function checkOperation(operation: Operation): CheckedOperation {
  const wire =
    "payload" in operation && operation.payload instanceof Payload
      ? { ...operation, payload: operation.payload.toBytes() }
      : operation;
  return readOperation(new Json(wire, "operation"));
}

export function readOperation(json: Json): CheckedOperation {
  const operation = readFields(json.get("type").choice(TYPES), json);
  json.allowing(...Object.keys(operation));
  return operation;
}

function readFields(type: Operation["type"], json: Json): CheckedOperation {
  const index = () => String(json.get("index").u64());
  const about = () => ({ index: index(), payload: Payload.fromBytes(json.get("payload").bytes()) });
  const buffer = () => readBuffer(json.get("buffer"));
  switch (type) {
    case "sync":
    case "create_transaction":
    case "activate":
    case "execute":
    case "approve_and_execute":
      return { type, ...about() };
    case "propose":
      return { type, ...about(), approve: json.get("approve").boolean() };
    case "create_proposal":
      return { type, index: index(), draft: json.get("draft").boolean() };
    case "vote":
      return { type, ...about(), choice: json.get("choice").choice(CHOICES) };
    case "create_session_key":
      return {
        type,
        signer: json.get("signer").hex(32),
        session_key: json.get("session_key").hex(32),
        expires_at: Number(unsigned(json.get("expires_at").integer(), 32)),
      };
    case "revoke_session_key":
      return { type, signer: json.get("signer").hex(32) };
    case "create_buffer":
      return { type, buffer: buffer(), final_size: json.get("final_size").integer() };
    case "extend_buffer":
      return { type, buffer: buffer(), chunk: json.get("chunk").hex() };
    case "create_from_buffer":
      return { type, buffer: buffer(), index: index() };
    case "close_buffer":
      return { type, buffer: buffer() };
  }
}

function readBuffer(json: Json): BufferName<string> {
  json.allowing("creator", "index", "final_hash");
  return {
    creator: json.get("creator").hex(32),
    index: json.get("index").integer(),
    final_hash: json.get("final_hash").hex(32),
  };
}

/** What a signer signs, given the consensus's `key` and the signer's stored nonce plus 1. */
export function operationDigest(
  operation: Operation,
  consensusKey: string,
  nonce: Integer,
): Uint8Array {
  const consensus = new Json(consensusKey, "the consensus key").bytes(32);
  const [prefix, ...fields] = signedFields(checkOperation(operation), consensus);
  return sha256(struct(utf8ToBytes(prefix), ...fields, u64(nonce)));
}

export const policyKey = (settingsKey: string, id: number) =>
  hex.encode(key("POLICY", hex.decode(settingsKey), u32(id)));

function key(kind: string, ...fields: Uint8Array[]): Uint8Array {
  return sha256(struct(string(`QUORATE_ACCOUNT_${kind}_V1`), ...fields));
}

function signedFields(op: CheckedOperation, consensus: Uint8Array): [string, ...Uint8Array[]] {
  const keyOf = (kind: string, { index, payload }: { index: Integer; payload: Payload }) =>
    key(kind, consensus, u64(index), payload.hash());
  const bufferKey = ({ creator, index, final_hash }: BufferName<string>) =>
    key("BUFFER", consensus, hex.decode(creator), u8(index), hex.decode(final_hash));
  const family = ({ kind }: Payload) => (kind === "settings" ? "settings_tx" : "transaction");
  switch (op.type) {
    case "sync":
      return ["squads-sync", consensus, u64(op.index), op.payload.hash()];
    case "create_transaction":
      return [`${family(op.payload)}_create_v2`, consensus, u64(op.index), op.payload.hash()];
    case "create_proposal":
      return ["proposal_create_v2", consensus, u64(op.index), u8(op.draft ? 1 : 0)];
    case "activate":
      return ["proposal_activate_v2", keyOf("PROPOSAL", op), u64(op.index)];
    case "vote":
      return [
        "proposal_vote_v2",
        keyOf("PROPOSAL", op),
        u8(CHOICES.indexOf(op.choice)),
        u64(op.index),
      ];
    case "execute":
      return [`${family(op.payload)}_execute_v2`, keyOf("TRANSACTION", op), u64(op.index)];
    case "propose":
      return [
        "quorate_propose_v1",
        consensus,
        u64(op.index),
        op.payload.hash(),
        u8(op.approve ? 1 : 0),
      ];
    case "approve_and_execute":
      return ["quorate_approve_execute_v1", keyOf("TRANSACTION", op), u64(op.index)];
    case "create_session_key":
      return [
        "create_session_key_v2",
        consensus,
        hex.decode(op.signer + op.session_key),
        u64(op.expires_at),
      ];
    case "revoke_session_key":
      return ["revoke_session_key_v2", consensus, hex.decode(op.signer)];
    case "create_buffer":
      return [
        "tx_buffer_create_v2",
        consensus,
        hex.decode(op.buffer.creator),
        u8(op.buffer.index),
        u8(0), // The vault's index: an account has one.
        hex.decode(op.buffer.final_hash),
        u16(op.final_size),
      ];
    case "extend_buffer":
      return ["tx_buffer_extend_v2", bufferKey(op.buffer), sha256(hex.decode(op.chunk))];
    case "create_from_buffer":
      return ["tx_from_buffer_v2", bufferKey(op.buffer), u64(op.index)];
    case "close_buffer":
      return ["tx_buffer_close_v2", bufferKey(op.buffer), consensus];
  }
}

export function operationInWords(op: CheckedOperation, account?: Account): string[] {
  if (!("payload" in op)) {
    return [headline(op)];
  }
  return [`${headline(op)}:`, ...(account ? op.payload.inWordsFor(account) : op.payload.inWords())];
}

function headline(op: CheckedOperation): string {
  const named = ({ creator, index, final_hash }: BufferName<string>) =>
    `buffer ${index} of ${creator}, for the payload whose SHA-256 is ${final_hash}`;
  switch (op.type) {
    case "sync":
      return `approve and run at once transaction ${op.index}`;
    case "create_transaction":
      return `create transaction ${op.index}`;
    case "create_proposal":
      return `${op.draft ? "draft" : "open"} the vote on transaction ${op.index}`;
    case "activate":
      return `open the vote on transaction ${op.index}`;
    case "vote":
      return `vote to ${op.choice} transaction ${op.index}`;
    case "execute":
      return `run transaction ${op.index}`;
    case "propose":
      return `propose${op.approve ? " and approve" : ""} transaction ${op.index}`;
    case "approve_and_execute":
      return `approve transaction ${op.index}, and run it if that is enough`;
    case "create_session_key":
      return `let key ${op.session_key} act for signer ${op.signer} until ${instant(op.expires_at)}`;
    case "revoke_session_key":
      return `end the session key of signer ${op.signer}`;
    case "create_buffer":
      return `set aside ${op.final_size} bytes as ${named(op.buffer)}`;
    case "extend_buffer":
      return `add 0x${op.chunk} to ${named(op.buffer)}`;
    case "create_from_buffer":
      return `create transaction ${op.index} from ${named(op.buffer)}`;
    case "close_buffer":
      return `throw away ${named(op.buffer)}`;
  }
}
