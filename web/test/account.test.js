// What the SDK shows and refuses. interop/ checks its digests against the server's.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { base64urlnopad, hex } from "@scure/base";
import { shorten } from "../dist/sdk/account/passkey.js";
import {
  AccountRequest,
  baseUnits,
  keyProver,
  operationDigest,
  Payload,
} from "../dist/sdk/index.js";

const REFUSED = { code: "invalid_body" };
const ZEROS = "1".repeat(32);
const KEY = "ab".repeat(32);
const SIGNER = { type: "NATIVE", public_key: KEY };

const words = (file) => Payload.of(file, ZEROS).inWords();
const policy = (more) => ({
  settings: [{ create_policy: { signers: [SIGNER], threshold: 1, ...more } }],
});

describe("an account's payload", () => {
  it("takes decimal amounts exactly, or not at all", () => {
    assert.equal(baseUnits("1.000000001", 9), 1_000_000_001n);
    assert.equal(baseUnits("18446744073709.551615", 6), 2n ** 64n - 1n);
    assert.equal(baseUnits("7.00", 0), 7n);
    for (const text of ["", ".", "-1", "1e3", "1,5", "0x1", "0.0000001", "18446744073709.551616"]) {
      assert.throws(() => baseUnits(text, 6), { code: "invalid_input" }, text);
    }
  });

  it("shows amounts exactly", () => {
    for (const [lamports, sol] of [
      [0, "0"],
      [1, "0.000000001"],
      [10n ** 10n, "10"],
    ]) {
      const line = `Pay ${sol} SOL to ${ZEROS}, from ${ZEROS}`;
      assert.deepEqual(words({ solana: [{ transfer: { to: ZEROS, lamports } }] })[0], line);
    }
  });

  it("escapes text that could hide, or pass for other words", () => {
    assert.deepEqual(words({ message: '\ufeffé"\\\nsend\u202e\u3164' }), [
      String.raw`Sign the message "\ufeffé\"\\\u000asend\u202e\u3164"`,
    ]);
    assert.deepEqual(words({ message: Uint8Array.of(0xff) }), ["Sign the message 0xff"]);
  });

  it("escapes the same blanks as the command line", () => {
    const blanks = `a 7f a0 ad 34f 115f 1160 17b4 17b5 180b 180f 2003 200b 2028 202e 2065 2800 3000 3164
      e000 fe00 fe0f ffa0 fff0 fffc ffff 13441 16fe4 1d159 1d173 e0041 e0100 e01ef e0fff`;
    for (const blank of blanks.split(/\s+/)) {
      const message = `a ${String.fromCodePoint(Number.parseInt(blank, 16))}월`;
      const code = blank.length > 4 ? `{${blank}}` : blank.padStart(4, "0");
      assert.deepEqual(words({ message }), [`Sign the message "a \\u${code}월"`]);
    }
  });

  it("refuses a misspelt or doubled member, which would otherwise allow more", () => {
    const spending_limit = { amount: 7, period_seconds: 60 };
    for (const file of [
      { settings: [{ add_signer: { ...SIGNER, permission: ["VOTE"] } }] },
      policy({ spending_limit: { ...spending_limit, destination: [ZEROS] } }),
      policy({ spending_limit, expires: 1 }),
      policy({ spending_limit, allowed_programs: [ZEROS] }),
      { message: "a", settings: [] },
      { solana: [{ transfer: { to: ZEROS, lamports: 1, mint: ZEROS } }] },
      { near: { signer_id: "a.near, to c.near", receiver_id: "b.near", actions: [] } },
    ]) {
      assert.throws(() => words(file), REFUSED, JSON.stringify(file));
    }
  });

  it("refuses bytes that are cut short, left over or without meaning", () => {
    const flagged = `0001${KEY}01${KEY}0400000000`;
    for (const bytes of ["", "04", "0000", "0301ff", "0202000000ff", "03010400", flagged, "0g"]) {
      assert.throws(() => Payload.fromBytes(bytes), REFUSED, bytes);
    }
  });

  it("holds up to 65,536 bytes", () => {
    assert.equal(Payload.of({ message: "a".repeat(65_531) }).toBytes().length, 65_536);
    assert.throws(() => Payload.of({ message: "a".repeat(65_532) }), { code: "too_large" });
  });

  it("cannot be changed after it is shown", () => {
    const bytes = Buffer.from("020100000061", "hex");
    const payload = Payload.fromBytes(bytes);
    bytes.fill(0);
    payload.toBytes().fill(0);
    assert.equal(payload.toJSON(), "020100000061");
  });
});

describe("an account request", () => {
  const operation = { type: "sync", index: 1, payload: Payload.of({ message: "a" }) };
  const settings = { key: "cd".repeat(32), members: [{ key: KEY, nonce: 4n }] };
  const state = { name: "team", settings, policies: [] };
  const echo = keyProver(SIGNER, (digest) => digest);

  it("signs the next nonce, and keeps one proof for each key", async () => {
    const unsigned = AccountRequest.of("team", operation);
    const twice = await (await unsigned.signedBy(echo, state)).signedBy(echo, state);
    const signature = hex.encode(operationDigest(operation, settings.key, 5));
    assert.deepEqual(twice.toJSON().request.proofs, [
      { kind: "plain", signature, signer: KEY, nonce: "5" },
    ]);
    assert.deepEqual(unsigned.toJSON().request.proofs, []);
  });

  it("refuses another account's state, a missing policy and a name that is a path", async () => {
    const sign = (name, options) =>
      AccountRequest.of(name, operation, options).signedBy(echo, state);
    await assert.rejects(sign("other"), { code: "invalid_input" });
    await assert.rejects(sign("team", { policyId: 1 }), { code: "not_found" });
    assert.throws(() => sign("../team"), { code: "invalid_input" });
  });

  it("refuses a secp256k1 signature of the wrong hash before it is sent", async () => {
    const secret = hex.decode(KEY);
    const public_key = hex.encode(secp256k1.getPublicKey(secret, false).slice(1));
    const prover = keyProver({ type: "SECP256K1", public_key }, (digest) =>
      secp256k1.sign(digest, secret),
    );
    await assert.rejects(prover.prove(new Uint8Array(32)), { code: "invalid_signature" });
  });
});

describe("short client data", () => {
  const digest = hex.decode(KEY);
  const start = `{"type":"webauthn.get","challenge":"${base64urlnopad.encode(digest)}","origin":`;
  const short = (rest) => hex.encode(shorten(Buffer.from(start + rest), "example.com", digest));

  it("stands for the scheme, the port and the flags", () => {
    const android = '"androidPackageName":"com.google.android.gms"';
    assert.equal(short('"https://example.com","crossOrigin":false}'), "100000");
    assert.equal(short('"http://example.com:8080","crossOrigin":true}'), "13901f");
    assert.equal(short(`"https://example.com","crossOrigin":false,${android}}`), "140000");
  });

  it("is not used unless it rebuilds the same bytes", () => {
    for (const rest of [
      '"https://example.com","crossOrigin":false,"other_keys_can_be_added_here":"x"}',
      '"https://app.example.com","crossOrigin":false}',
      '"https://example.com:99999","crossOrigin":false}',
      '"https://example.com"}',
    ]) {
      assert.equal(short(rest), hex.encode(Buffer.from(start + rest)));
    }
  });
});
