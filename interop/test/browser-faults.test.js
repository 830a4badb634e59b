import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { flipped, fromHex } from "./support/bytes.js";
import { checkMessage } from "./support/near-judge.js";
import { Site } from "./support/site.js";
import { NEEDS_BROWSER } from "./support/tools.js";

const b64u = (bytes) => Buffer.from(bytes).toString("base64url");
const GOOD_POINT = b64u(ed25519.Point.BASE.toBytes());
const IDENTITY = b64u(ed25519.Point.ZERO.toBytes());
// A good point plus the point of order 2, which libsodium's own check accepts.
const MIXED_ORDER = b64u(
  fromHex("d600527f9723f2166ca2c99c90c52e4a21921cbec4edc771bac4fa0d5b3e2c24"),
);
const flip = (text) => b64u(flipped(Buffer.from(text, "base64url"), 0));

/** The field of a reply, what to put there, and the refusal that follows. */
const KEYGEN_EDITS = [
  ["relayerProofB64u", flip, "invalid_proof"],
  ["relayerVerifyingShareB64u", GOOD_POINT, "invalid_proof"],
  ["relayerVerifyingShareB64u", IDENTITY, "invalid_key"],
  ["relayerVerifyingShareB64u", MIXED_ORDER, "invalid_key"],
  ["relayerParticipantId", 3, "invalid_key"],
  ["publicKey", `ed25519:${"1".repeat(32)}`, "invalid_key"],
  ["epoch", "0", "invalid_body"],
];
const SIGNING_EDITS = [
  ["authorize", "authorizations.0.signingDigestB64u", flip, "invalid_body"],
  ["sign/init", "commitmentsById.1.hiding", GOOD_POINT, "invalid_body"],
  ["sign/init", "commitmentsById.3", { hiding: GOOD_POINT, binding: GOOD_POINT }, "invalid_body"],
  ["sign/init", "commitmentsById.2.hiding", IDENTITY, "invalid_key"],
  ["sign/init", "commitmentsById.2.binding", MIXED_ORDER, "invalid_key"],
  ["sign/init", "relayerVerifyingSharesById.2", GOOD_POINT, "invalid_key"],
  ["sign/finalize", "relayerSignatureSharesById.2", flip, "invalid_share"],
  ["sign/finalize", "relayerSignatureSharesById.2", b64u(Buffer.alloc(32, 255)), "invalid_share"],
];

const replacing = (path, replacement) => (reply) => {
  const names = path.split(".");
  const last = names.pop();
  const parent = names.reduce((node, name) => node[name], reply);
  parent[last] = typeof replacement === "function" ? replacement(parent[last]) : replacement;
};

/** The relayer does its work, and the reply never arrives. */
async function dropReply(call) {
  await call.fetch();
  await call.abort();
}

describe("the browser SDK, with a faulty relayer", NEEDS_BROWSER, () => {
  const site = new Site();
  before(() => site.start());
  after(() => site.stop());

  async function loggedIn(test, options) {
    const { device, key } = await site.enrolled(test, options);
    await device.client("login", key, { uses: 20 });
    return { device, sign: () => checkMessage(device, key) };
  }

  it("refuses a tampered keygen reply", async (t) => {
    const { device, key } = await site.enrolled(t);
    for (const [path, replacement, code] of KEYGEN_EDITS) {
      await device.tamper("keygen", replacing(path, replacement));
      await assert.rejects(device.client("rotate", key), { code }, path);
    }
  });

  it("refuses a tampered signing reply, and gives no share in answer to one", async (t) => {
    const { device, sign } = await loggedIn(t);
    for (const [route, path, replacement, code] of SIGNING_EDITS) {
      await device.tamper(route, replacing(path, replacement));
      await assert.rejects(sign, { code }, path);
      assert.equal(device.sent("sign/finalize").length > 0, route === "sign/finalize");
    }
    assert.deepEqual(device.sent("authorize/retry"), []);
    await sign();
  });

  const faults = [
    ["a dropped reply", "sign/finalize", dropReply],
    ["a dropped reply", "sign/init", dropReply],
    ["a proxy's error page", "sign/init", (call) => call.fulfill({ status: 502, body: "<html>" })],
    ["silence", "sign/finalize", () => {}, { timeoutMs: 5000 }],
  ];
  for (const [fault, route, handler, options] of faults) {
    it(`retries after ${fault} at ${route}, with new nonces, no prompt and one use`, async (t) => {
      const { device, sign } = await loggedIn(t, options);
      await device.intercept(route, handler);

      assert.equal(await device.promptsDuring(sign), 0);

      const [first, second] = device.sent("sign/init").map((body) => body.clientCommitments);
      assert.notEqual(first.hiding, second.hiding);
      assert.notEqual(first.binding, second.binding);
      // The relayer's count arrives with the next authorisation.
      await sign();
      assert.equal(await device.remainingUses(), 18);
    });
  }

  it("retries three times, and no more", async (t) => {
    const { device, sign } = await loggedIn(t);

    await device.intercept("sign/finalize", dropReply, 3);
    await sign();
    await device.intercept("sign/finalize", dropReply, 4);
    await assert.rejects(sign, { code: "unreachable" });

    assert.equal(device.sent("authorize/retry").length, 6);
  });
});
