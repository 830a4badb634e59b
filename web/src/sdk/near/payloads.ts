// The three things that may be signed. Each is encoded here, so no digest comes from the relayer.
import { sha256 } from "@noble/hashes/sha2.js";
import { base58, base64 } from "@scure/base";
import { type Action, type Delegate, encodeAction, encodeDelegate } from "./actions.js";
import {
  fixed,
  type Integer,
  malformed,
  option,
  string,
  struct,
  u32,
  u64,
  unsigned,
  vector,
} from "./borsh.js";
import * as keys from "./keys.js";

const NEP_461_TAG = 2 ** 30 + 366;
const NEP_413_TAG = 2 ** 31 + 413;
const MAX_BATCH = 32;

export interface Transaction {
  receiverId: string;
  actions: readonly Action[];
  nonce: Integer;
  /** In Base58. */
  blockHash: string;
}

/** Transaction i takes `nonce` + i. */
export interface Batch extends Pick<Transaction, "nonce" | "blockHash"> {
  transactions: readonly Pick<Transaction, "receiverId" | "actions">[];
}

export type DelegateRequest = Omit<Delegate, "senderId" | "publicKey">;

export interface Message {
  message: string;
  recipient: string;
  /** 32 bytes, raw or in Base64. */
  nonce: Uint8Array | string;
  callbackUrl?: string;
}

export interface SignedTransaction {
  /** The transaction's id, in Base58. */
  hash: string;
  /** The Borsh SignedTransaction. */
  bytes: Uint8Array;
  /** The same bytes as NEAR's `send_tx` takes them. */
  base64: string;
}

export interface SignedDelegate {
  /** The Borsh SignedDelegateAction. */
  bytes: Uint8Array;
  base64: string;
  /** The same, as an action for the transaction of whoever pays for the gas. */
  action: Action;
}

/** As NEP-413 defines it: the signature is in Base64. */
export interface SignedMessage {
  accountId: string;
  publicKey: string;
  signature: string;
}

export interface Account {
  readonly accountId: string;
  readonly publicKey: string;
}

export interface Signable<T> {
  readonly digest: Uint8Array;
  withSignature(signature: Uint8Array): T;
}

export interface SigningRequest<T> {
  readonly purpose: "near_tx" | "nep461_delegate" | "nep413";
  /** What the relayer recomputes the digests from. */
  readonly payload: object;
  readonly items: readonly Signable<T>[];
}

export function batchRequest(signer: Account, batch: Batch): SigningRequest<SignedTransaction> {
  const { transactions, blockHash } = batch;
  if (transactions.length < 1 || transactions.length > MAX_BATCH) {
    throw malformed(`a batch holds 1 to ${MAX_BATCH} transactions`);
  }
  const nextNonce = unsigned(batch.nonce, 64);
  const items = transactions.map(({ receiverId, actions }, index): Signable<SignedTransaction> => {
    const body = struct(
      string(signer.accountId),
      keys.publicKey(signer.publicKey),
      u64(nextNonce + BigInt(index)),
      string(receiverId),
      keys.hash(blockHash),
      vector(actions, encodeAction),
    );
    const digest = sha256(body);
    return {
      digest,
      withSignature: (signature) => ({ hash: base58.encode(digest), ...signed(body, signature) }),
    };
  });
  const payload = snapshot({
    txSigningRequests: transactions.map(({ receiverId, actions }) => ({
      nearAccountId: signer.accountId,
      receiverId,
      actions,
    })),
    transactionContext: { nearPublicKeyStr: signer.publicKey, nextNonce, txBlockHash: blockHash },
  });
  return { purpose: "near_tx", payload, items };
}

export function delegateRequest(
  { accountId: senderId, publicKey }: Account,
  { receiverId, actions, nonce, maxBlockHeight }: DelegateRequest,
): SigningRequest<SignedDelegate> {
  const given = { senderId, receiverId, actions, nonce, maxBlockHeight, publicKey };
  const body = encodeDelegate(given);
  const delegate = snapshot(given) as Delegate;
  const item: Signable<SignedDelegate> = {
    digest: sha256(struct(u32(NEP_461_TAG), body)),
    withSignature: (signature) => ({
      ...signed(body, signature),
      action: {
        action_type: "SignedDelegate",
        delegate_action: delegate,
        signature: keys.ed25519Text(signature),
      },
    }),
  };
  return { purpose: "nep461_delegate", payload: { delegate }, items: [item] };
}

export function messageRequest(
  { accountId, publicKey }: Account,
  { message, recipient, nonce: given, callbackUrl }: Message,
): SigningRequest<SignedMessage> {
  const nonce = fixed(typeof given === "string" ? base64.decode(given) : given, 32, "the nonce");
  const body = struct(string(message), nonce, string(recipient), option(callbackUrl, string));
  const item: Signable<SignedMessage> = {
    digest: sha256(struct(u32(NEP_413_TAG), body)),
    withSignature: (signature) => ({ accountId, publicKey, signature: base64.encode(signature) }),
  };
  const payload = snapshot({ message, recipient, nonce: base64.encode(nonce), callbackUrl });
  return { purpose: "nep413", payload, items: [item] };
}

function signed(body: Uint8Array, signature: Uint8Array) {
  const bytes = struct(body, keys.signature(keys.ed25519Text(signature)));
  return { bytes, base64: base64.encode(bytes) };
}

/** A copy in plain JSON, which the caller cannot change while the user is at the prompt. */
function snapshot(payload: object): object {
  const text = JSON.stringify(payload, function (this: Record<string, unknown>, name, value) {
    // A Buffer has been through toJSON by now, so look at the original.
    const original = this[name];
    if (original instanceof Uint8Array) {
      return name === "code" ? base64.encode(original) : [...original];
    }
    return typeof value === "bigint" ? String(value) : value;
  });
  return JSON.parse(text);
}
