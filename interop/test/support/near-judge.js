// Signs with the SDK, then has @near-js build the same object around the same signature.
import assert from "node:assert/strict";
import { PublicKey } from "@near-js/crypto";
import { KeyPairSigner } from "@near-js/signers";
import {
  actionCreators,
  buildDelegateAction,
  createTransaction,
  encodeSignedDelegate,
} from "@near-js/transactions";
import { base58 } from "@scure/base";
import { sha256 } from "./bytes.js";

const BLOCK_HASH = sha256("a block");
const NONCE = 9007199254740993n;
const CONTEXT = { nonce: NONCE, blockHash: base58.encode(BLOCK_HASH) };
const receiverId = "bob.testnet";

export const MESSAGE = {
  message: "Grüß 🙂",
  recipient: "example.com",
  nonce: sha256("a nonce").toString("base64"),
};

const ours = (actions) => actions.map((action) => action.ours);
const theirs = (actions) => actions.map((action) => action.theirs);

/** A @near-js signer that "signs" by checking `signature` against the digest it computed. */
function judge(key, signature) {
  const publicKey = PublicKey.fromString(key.groupPublicKey);
  return new KeyPairSigner({
    getPublicKey: () => publicKey,
    sign(digest) {
      assert.ok(publicKey.verify(digest, signature), "the signature is over @near-js's digest");
      return { signature, publicKey };
    },
  });
}

function assertSameBytes(signed, expected) {
  assert.deepEqual(Buffer.from(signed.bytes), Buffer.from(expected));
  assert.equal(signed.base64, Buffer.from(expected).toString("base64"));
}

async function judgeTransaction(key, signed, actions, nonce) {
  const signer = judge(key, signed.bytes.slice(-64));
  const publicKey = await signer.getPublicKey();
  const [hash, expected] = await signer.signTransaction(
    createTransaction(key.nearAccountId, publicKey, receiverId, nonce, theirs(actions), BLOCK_HASH),
  );
  assertSameBytes(signed, expected.encode());
  assert.equal(signed.hash, base58.encode(hash));
}

export async function checkTransaction(device, key, actions) {
  const transaction = { ...CONTEXT, receiverId, actions: ours(actions) };
  await judgeTransaction(key, await device.signer("signTransaction", transaction), actions, NONCE);
}

export async function checkBatch(device, key, actionLists) {
  const transactions = actionLists.map((actions) => ({ receiverId, actions: ours(actions) }));
  const signed = await device.signer("signBatch", { ...CONTEXT, transactions });
  assert.equal(signed.length, actionLists.length);
  for (const [index, actions] of actionLists.entries()) {
    await judgeTransaction(key, signed[index], actions, NONCE + BigInt(index));
  }
}

/** Returns the signed delegate as an action, in both forms. */
export async function checkDelegate(device, key, actions) {
  const fields = { receiverId, nonce: NONCE, maxBlockHeight: 2n ** 64n - 1n };
  const signed = await device.signer("signDelegate", { ...fields, actions: ours(actions) });
  const signer = judge(key, signed.bytes.slice(-64));
  const [, expected] = await signer.signDelegateAction(
    buildDelegateAction({
      ...fields,
      senderId: key.nearAccountId,
      publicKey: await signer.getPublicKey(),
      actions: theirs(actions),
    }),
  );
  assertSameBytes(signed, encodeSignedDelegate(expected));
  return { ours: signed.action, theirs: actionCreators.signedDelegate(expected) };
}

export async function checkMessage(device, key, callbackUrl) {
  const signed = await device.signer("signMessage", { ...MESSAGE, callbackUrl });
  const signer = judge(key, Buffer.from(signed.signature, "base64"));
  const { accountId, publicKey } = await signer.signNep413Message(
    // @near-js's borsh 1.0 writes each UTF-16 unit as one byte, so it is handed the UTF-8 bytes.
    Buffer.from(MESSAGE.message).toString("latin1"),
    key.nearAccountId,
    MESSAGE.recipient,
    Buffer.from(MESSAGE.nonce, "base64"),
    callbackUrl,
  );
  assert.deepEqual([signed.accountId, signed.publicKey], [accountId, publicKey.toString()]);
}
