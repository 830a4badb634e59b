import assert from "node:assert/strict";
import { hkdfSync } from "node:crypto";
import { readFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { PublicKey } from "@near-js/crypto";
import { decodeSignedTransaction, encodeTransaction } from "@near-js/transactions";
import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE } from "@noble/curves/utils.js";
import { sha256 } from "./support/bytes.js";
import { ACTIONS, TRANSFER } from "./support/near-actions.js";
import {
  checkBatch,
  checkDelegate,
  checkMessage,
  checkTransaction,
  MESSAGE,
} from "./support/near-judge.js";
import { Site } from "./support/site.js";
import { NEEDS_BROWSER } from "./support/tools.js";

const { BASE, Fn } = ed25519.Point;

async function signsAtOnce(device, key) {
  await device.client("signer", key);
  await checkMessage(device, key);
}

/** The seed and the share, worked out from the protocol page and not by the SDK. */
async function secretsOf(device, key) {
  const output = await device.page.evaluate(async () => {
    const first = new TextEncoder().encode("quorate:threshold-ed25519:v1");
    const credential = await navigator.credentials.get({
      publicKey: {
        challenge: new Uint8Array(32),
        userVerification: "required",
        extensions: { prf: { eval: { first } } },
      },
    });
    return new Uint8Array(credential.getClientExtensionResults().prf.results.first);
  });
  const salt = "tatchi-threshold-ed25519-client-share:v1";
  const wide = new Uint8Array(hkdfSync("sha256", output, salt, key.nearAccountId, 64));
  const share = Fn.create(bytesToNumberLE(wide));
  const verifyingShare = Buffer.from(BASE.multiply(share).toBytes()).toString("base64url");
  assert.equal(verifyingShare, key.participants[0].verifyingShareB64u);
  return [output, wide, Fn.toBytes(share)].map((bytes) => Buffer.from(bytes));
}

/** How a secret could show, with Base64 at each alignment in case it is inside something larger. */
const spellings = (secret) => [
  secret.toString("hex"),
  secret.join(),
  String(bytesToNumberLE(secret)),
  ...[0, 1, 2].flatMap((start) =>
    ["base64", "base64url"].map((form) => secret.toString(form, start, start + 27)),
  ),
];

describe("the browser SDK", NEEDS_BROWSER, () => {
  const site = new Site();
  before(() => site.start());
  after(() => site.stop());

  it("enrols, and returns the documented record", async (t) => {
    const { key } = await site.enrolled(t);

    const [client, relayer] = key.participants.map((each) => each.verifyingShareB64u);
    const point = (text) => ed25519.Point.fromBytes(Buffer.from(text, "base64url"));
    const data = point(client).double().subtract(point(relayer)).toBytes();
    const groupPublicKey = new PublicKey({ keyType: 0, data }).toString();
    assert.deepEqual(key, {
      version: 1,
      nearAccountId: key.nearAccountId,
      rpId: "localhost",
      credentialId: key.credentialId,
      epoch: "0",
      groupPublicKey,
      participants: [
        { id: 1, role: "client", verifyingShareB64u: client, shareDerivation: "prf_first_v1" },
        {
          id: 2,
          role: "relayer",
          relayerUrl: site.relayerUrl,
          relayerKeyId: groupPublicKey,
          verifyingShareB64u: relayer,
          shareDerivation: "derived_master_secret_v1",
        },
      ],
    });
  });

  it("logs in once, signs everything with no further prompt, and @near-js agrees", async (t) => {
    const { device, key } = await site.enrolled(t);

    const prompts = await device.promptsDuring(async () => {
      await device.client("login", key, { uses: 1000 });
      const delegate = await checkDelegate(device, key, ACTIONS);
      await checkTransaction(device, key, [delegate, ...ACTIONS]);
      await checkBatch(device, key, [[TRANSFER], ACTIONS, [TRANSFER]]);
      for (const callbackUrl of [undefined, "", "https://example.com/done"]) {
        await checkMessage(device, key, callbackUrl);
      }
    });

    assert.equal(prompts, 1);
    assert.equal(await device.remainingUses(), 100 - 8);
  });

  it("takes one prompt for each call without a session, and none for bad input", async (t) => {
    const { device, key } = await site.enrolled(t);
    await device.client("signer", key);

    for (const sign of [
      () => checkTransaction(device, key, [TRANSFER]),
      () => checkBatch(device, key, [[TRANSFER], [TRANSFER]]),
      () => checkDelegate(device, key, [TRANSFER]),
      () => checkMessage(device, key),
    ]) {
      assert.equal(await device.promptsDuring(sign), 1);
    }
    const bad = () => device.signer("signMessage", { ...MESSAGE, nonce: "not Base64" });
    assert.equal(
      await device.promptsDuring(() => assert.rejects(bad, { code: "invalid_body" })),
      0,
    );
  });

  it("signs five of six calls that race for five uses", async (t) => {
    const { device, key } = await site.enrolled(t);
    await device.client("login", key);

    const calls = Array.from({ length: 6 }, () => checkMessage(device, key));
    const refusals = (await Promise.allSettled(calls)).flatMap(({ reason }) => reason ?? []);

    assert.deepEqual(
      refusals.map(({ code }) => code),
      ["session_exhausted"],
    );
  });

  it("recovers the same key from the passkey after storage is wiped", async (t) => {
    const { device, key } = await site.enrolled(t);
    await device.wipe();

    const recovered = await device.client("recover", { accountId: key.nearAccountId });

    assert.deepEqual(recovered, key);
    await signsAtOnce(device, recovered);
  });

  it("keeps a cookie session out of the page's reach, and clears it at logout", async (t) => {
    const { device, key } = await site.enrolled(t);
    await device.client("login", key, { kind: "cookie" });

    assert.equal(await device.promptsDuring(() => checkMessage(device, key)), 0);
    assert.deepEqual(
      (await device.context.cookies()).map(({ httpOnly }) => httpOnly),
      [true],
    );
    assert.ok(device.requests.every((request) => !request.headers().authorization));

    await device.signer("logout");
    assert.deepEqual(await device.context.cookies(), []);
    await assert.rejects(checkMessage(device, key), { code: "unauthorized" });
  });

  it("revokes a JWT at logout", async (t) => {
    const { device, key } = await site.enrolled(t);
    await device.client("login", key);
    await checkMessage(device, key);
    await device.signer("logout");

    const earlier = device.requests.find((request) => request.url().endsWith("/authorize"));
    const replay = await device.context.request.fetch(earlier);

    assert.equal((await replay.json()).code, "unauthorized");
  });

  it("says so when a passkey has no PRF, and leaves the token unspent", async (t) => {
    const invitation = await site.invite();
    const old = await site.device(t, { hasPrf: false });

    await assert.rejects(old.client("enrol", invitation), {
      name: "QuorateError",
      code: "prf_unsupported",
      message: /does not support the WebAuthn PRF extension.*Use another passkey/,
    });

    await (await site.device(t)).client("enrol", invitation);
  });

  for (const [habits, prompts] of [
    [{ create: "array", get: "array" }, 2],
    [{ create: "view", get: "view" }, 2],
    [{ create: "enabled" }, 3],
    [{ create: "empty" }, 3],
    [{ create: "absent" }, 3],
  ]) {
    it(`enrols a passkey whose PRF results are ${JSON.stringify(habits)}`, async (t) => {
      const [device, invitation] = [await site.device(t), await site.invite()];
      await device.imitate(habits);
      let key;
      const enrol = async () => {
        key = await device.client("enrol", invitation);
      };

      assert.equal(await device.promptsDuring(enrol), prompts);

      await signsAtOnce(device, key);
      await device.wipe();
      await signsAtOnce(device, key);
    });
  }

  for (const [habits, code] of [
    [{ create: "other" }, "passkey_failed"],
    [{ get: "empty" }, "prf_unsupported"],
    [{ create: "letters", get: "letters" }, "prf_unsupported"],
  ]) {
    it(`spends no token on a passkey whose PRF results are ${JSON.stringify(habits)}`, async (t) => {
      const [device, invitation] = [await site.device(t), await site.invite()];
      await device.imitate(habits);

      await assert.rejects(device.client("enrol", invitation), { code });

      await device.wipe();
      await signsAtOnce(device, await device.client("enrol", invitation));
    });
  }

  it("never sends or stores the seed or the share", async (t) => {
    const { device, key } = await site.enrolled(t);
    const results = [key, await device.client("recover", { accountId: key.nearAccountId })];
    results.push(await device.client("rotate", key), await device.client("linkToken", key));
    await signsAtOnce(device, key);
    for (const kind of ["jwt", "cookie"]) {
      await device.client("login", key, { kind });
      await checkMessage(device, key);
    }

    const { cookies, origins } = await device.context.storageState({ indexedDB: true });
    assert.deepEqual(origins, []);
    const elsewhere = async () => sessionStorage.length + (await caches.keys()).length;
    assert.equal(await device.page.evaluate(elsewhere), 0);
    const requests = device.requests.map((each) => [each.url(), each.headers(), each.postData()]);
    const exposed = JSON.stringify([requests, cookies, results]);
    assert.ok(exposed.includes("clientSignatureShareB64u"), "bodies were recorded");
    for (const spelling of (await secretsOf(device, key)).flatMap(spellings)) {
      assert.ok(!exposed.includes(spelling));
    }
  });

  it("links a second device, which signs at once and can retire the first one's key", async (t) => {
    const { device, key } = await site.enrolled(t);
    const { token } = await device.client("linkToken", key);
    const second = await site.device(t);

    const linked = await second.client("enrol", { accountId: key.nearAccountId, token });

    assert.notEqual(linked.groupPublicKey, key.groupPublicKey);
    await signsAtOnce(second, linked);
    await signsAtOnce(device, key);
    await second.client("retire", key, linked);
    await assert.rejects(signsAtOnce(device, key), { code: "key_revoked" });
  });

  it("enrols a replacement passkey with a recovery token, and with no other", async (t) => {
    const { key } = await site.enrolled(t);
    const device = await site.device(t);
    const guess = { accountId: key.nearAccountId, token: sha256("guess").toString("base64url") };
    await assert.rejects(device.client("enrol", guess), { code: "unauthorized" });

    const invitation = await site.invite(key.nearAccountId, "recovery");

    await signsAtOnce(device, await device.client("enrol", invitation));
  });

  it("rotates to a key that signs at once, while the old one works until retired", async (t) => {
    const { device, key } = await site.enrolled(t);
    const accountId = key.nearAccountId;

    const next = await device.client("rotate", key);

    assert.equal(next.epoch, "1");
    assert.notEqual(next.groupPublicKey, key.groupPublicKey);
    await signsAtOnce(device, next);
    await signsAtOnce(device, key);
    assert.deepEqual(await device.client("recover", { accountId }), next);
    assert.deepEqual(await device.client("recover", { accountId, epoch: 0 }), key);
    await device.client("retire", key);
    await assert.rejects(signsAtOnce(device, key), { code: "key_revoked" });
  });

  it("refuses a record that was edited, or that is not this passkey's", async (t) => {
    const { device, key } = await site.enrolled(t);
    const other = await device.client("enrol", await site.invite());

    const edited = { ...key, groupPublicKey: other.groupPublicKey };
    await assert.rejects(device.client("login", edited), { code: "invalid_key" });
    const swapped = { ...key, credentialId: other.credentialId };
    await assert.rejects(device.client("login", swapped), { code: "passkey_failed" });
    assert.deepEqual(device.sent("session"), []);
  });

  it("runs the example in docs/reference/browser-sdk.md", async (t) => {
    const file = new URL("../../docs/reference/browser-sdk.md", import.meta.url);
    const page = await readFile(file, "utf8");
    const [, example] = /^```js\n(.*?)^```/ms.exec(page);
    const device = await site.device(t);
    const given = {
      ...(await site.invite()),
      relayerUrl: site.relayerUrl,
      nonce: 1,
      blockHash: "1".repeat(32),
    };

    const base64 = await device.page.evaluate(
      async ([source, given]) => {
        Object.assign(globalThis, given);
        const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
        return (await import(url)).signed.base64;
      },
      [`${example}\nexport { signed };`, given],
    );

    const { transaction, signature } = decodeSignedTransaction(Buffer.from(base64, "base64"));
    const [bytes, key] = [signature.ed25519Signature, transaction.publicKey.ed25519Key].map(
      ({ data }) => Uint8Array.from(data),
    );
    assert.ok(ed25519.verify(bytes, sha256(encodeTransaction(transaction)), key));
  });
});
