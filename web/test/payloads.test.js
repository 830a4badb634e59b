// What the encoder refuses. interop/ compares what it accepts with @near-js.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { batchRequest, delegateRequest, messageRequest } from "../dist/sdk/near/payloads.js";

const ZEROS = "1".repeat(32);
const ALICE = { accountId: "alice.testnet", publicKey: `ed25519:${ZEROS}` };
const REFUSED = { code: "invalid_body" };

function batch({ nonce = 1, actions = [], size = 1 }) {
  const transactions = Array(size).fill({ receiverId: "bob.testnet", actions });
  return batchRequest(ALICE, { transactions, nonce, blockHash: ZEROS });
}

describe("a payload", () => {
  it("keeps large integers exact", () => {
    for (const nonce of ["9007199254740993", 2n ** 64n - 1n]) {
      assert.equal(batch({ nonce }).payload.transactionContext.nextNonce, String(nonce));
    }
  });

  it("refuses integers that are inexact or out of range", () => {
    for (const nonce of [-1, 1.5, 2 ** 53, 2n ** 64n, "", " 1", "0x10", "1e3", null]) {
      assert.throws(() => batch({ nonce }), REFUSED, String(nonce));
    }
    assert.throws(() => batch({ nonce: 2n ** 64n - 1n, size: 2 }), REFUSED);
  });

  it("holds 1 to 32 transactions", () => {
    assert.equal(batch({ size: 32 }).items.length, 32);
    assert.throws(() => batch({ size: 0 }), REFUSED);
    assert.throws(() => batch({ size: 33 }), REFUSED);
  });

  it("refuses unknown and ambiguous actions", () => {
    const addKey = (permission) => ({
      action_type: "AddKey",
      public_key: ALICE.publicKey,
      access_key: { permission },
    });
    for (const action of [
      { action_type: "Mint" },
      { action_type: "DeployContract", code: [256] },
      { action_type: "DeleteKey", public_key: `secp256k1:${ZEROS}` },
      { action_type: "DeleteKey", public_key: ZEROS },
      { action_type: "DeployGlobalContract", code: "", deploy_mode: "Hash" },
      { action_type: "UseGlobalContract" },
      { action_type: "UseGlobalContract", account_id: "a.testnet", code_hash: ZEROS },
      addKey({}),
      addKey({ FullAccess: false }),
      addKey({ FullAccess: null }),
      addKey({ FullAccess: { receiver_id: "a.testnet" } }),
      addKey("FunctionCall"),
      addKey({ FullAccess: {}, FunctionCall: { receiver_id: "a.testnet", method_names: [] } }),
    ]) {
      assert.throws(() => batch({ actions: [action] }), REFUSED, JSON.stringify(action));
    }
  });

  it("signs an object's arguments as compact JSON", () => {
    const call = (args) =>
      batch({
        actions: [{ action_type: "FunctionCall", method_name: "m", args, gas: 1, deposit: 0 }],
      });
    assert.deepEqual(
      call({ to: "é", amount: "5" }).items[0].digest,
      call('{"to":"é","amount":"5"}').items[0].digest,
    );
    assert.equal(call({}).items[0].digest.length, 32);
    for (const args of [null, 5, new Map()]) {
      assert.throws(() => call(args), REFUSED);
    }
  });

  it("refuses a delegate inside a delegate", () => {
    const delegate = { receiverId: "bob.testnet", actions: [], nonce: 1, maxBlockHeight: 1 };
    const { action } = delegateRequest(ALICE, delegate).items[0].withSignature(new Uint8Array(64));
    assert.throws(() => delegateRequest(ALICE, { ...delegate, actions: [action] }), REFUSED);
  });

  it("refuses a short nonce and half a surrogate pair", () => {
    const good = { message: "🙂", recipient: "example.com", nonce: new Uint8Array(32) };
    messageRequest(ALICE, good);
    assert.throws(() => messageRequest(ALICE, { ...good, nonce: new Uint8Array(31) }), REFUSED);
    assert.throws(() => messageRequest(ALICE, { ...good, message: "🙂"[0] }), REFUSED);
  });

  it("does not follow later changes to its input", () => {
    const action = { action_type: "DeployContract", code: Buffer.from("wasm") };
    const { payload } = batch({ actions: [action] });
    action.code.fill(0);
    assert.equal(payload.txSigningRequests[0].actions[0].code, btoa("wasm"));
  });
});
