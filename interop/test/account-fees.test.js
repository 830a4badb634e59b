// The fee that a voter reads, at the command line and in the SDK, against what Solana's runtime takes.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58, hex } from "@scure/base";
import { getTransactionDecoder } from "@solana/kit";
import { FailedTransactionMetadata, LiteSVM } from "litesvm";
import { sha256, u16 } from "./support/bytes.js";
import { startDevServer } from "./support/quorate.js";

const [PAYEE, MINT] = ["payee", "mint"].map((label) => base58.encode(sha256(label)));
const SECRET = sha256("signer");
const PUBLIC_KEY = ed25519.getPublicKey(SECRET);
const SOL = 1_000_000_000n;

const call = (program, data) => ({ instruction: { program, accounts: [], data } });
const budget = (data) => call("ComputeBudget111111111111111111111111111111", data);
const MEMO = call("MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr", "61");
const PRICE = { compute_unit_price: 1_000_001 };

/** The Ed25519 precompile, checking one signature of an empty message `count` times. */
function precompile(count) {
  const keyAt = 2 + 14 * count;
  const offsets = [keyAt + 32, 0xffff, keyAt, 0xffff, keyAt, 0, 0xffff].map(u16);
  const data = Buffer.concat([
    Uint8Array.of(count, 0),
    ...Array(count).fill(offsets).flat(),
    PUBLIC_KEY,
    ed25519.sign(new Uint8Array(), SECRET),
  ]);
  return call("Ed25519SigVerify111111111111111111111111111", data);
}

describe("an account's fees", () => {
  const svm = new LiteSVM();
  const signer = { type: "NATIVE", public_key: hex.encode(PUBLIC_KEY) };
  let server, sdk, client, vault;
  let index = 0;

  function sync(payload, options) {
    const request = sdk.AccountRequest.of(
      "fees",
      { type: "sync", index: index + 1, payload },
      options,
    );
    const prover = sdk.keyProver(signer, (digest) => ed25519.sign(digest, SECRET));
    return client.signAndSend(request, [prover]).then((result) => {
      index++;
      return result;
    });
  }

  /** The lamports after `prefix` in a line. */
  function figure(text, prefix) {
    const [, sol] = new RegExp(`${prefix} ([0-9.]+) SOL`).exec(text) ?? [];
    return sol === undefined ? 0n : sdk.baseUnits(sol, 9);
  }

  before(async () => {
    server = await startDevServer();
    sdk = await import("../../web/dist/browser/quorate.js");
    const token = (await readFile(server.file("data/admin.token"), "utf8")).trim();
    client = new sdk.AccountClient({ serverUrl: server.url, token });
    vault = (await client.create({ name: "fees", signers: [signer], threshold: 1 })).vault_address;
    svm.airdrop(vault, 100n * SOL);
    const mint = new Uint8Array(82);
    mint[45] = 1; // is_initialized
    svm.setAccount({
      address: MINT,
      data: mint,
      executable: false,
      lamports: SOL,
      programAddress: "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA",
      space: 82n,
    });
    await sync(sdk.Payload.of({ settings: [{ set_priority_fee_cap: 14n * SOL }] }));
  });
  after(() => server?.stop());

  for (const [name, solana] of Object.entries({
    "a limit and a price": [budget("02c05c1500"), budget("0300e40b5402000000"), MEMO],
    "the default limit, rounded up": [PRICE, MEMO, MEMO],
    "more default units than a transaction may have": [PRICE, ...Array(8).fill(MEMO)],
    "a limit above the most": [{ compute_unit_limit: 2 ** 32 - 1 }, PRICE, MEMO],
    "bytes after the price": [budget("0340420f0000000000ff"), MEMO],
    "a precompile's signatures": [precompile(3), PRICE],
    "a new token account": [PRICE, { create_token_account: { to: PAYEE, mint: MINT } }],
  })) {
    it(`are what the words say, with ${name}`, async () => {
      const payload = sdk.Payload.of({ solana }, vault);
      const context = { recent_blockhash: svm.latestBlockhash() };
      const { execution } = await sync(payload, { context });
      const before = svm.getBalance(vault);
      const result = svm.sendTransaction(getTransactionDecoder().decode(execution.bytes));
      assert.ok(!(result instanceof FailedTransactionMetadata), String(result));

      const words = payload.inWords().join("\n");
      const said = figure(words, "[Nn]etwork fee:(?: up to)?") + figure(words, "Rent: up to");
      assert.equal(before - svm.getBalance(vault), said);
    });
  }

  it("are worded by the command line as by the SDK", async () => {
    const terms = { signers: [signer], threshold: 1, allowed_programs: [MINT] };
    await sync(sdk.Payload.of({ settings: [{ create_policy: terms }] }));
    const settings = [
      { set_fee_budget: { id: 1, lamports: 5, period_seconds: 60 } },
      { require_user_verification: {} },
      {
        add_signer: {
          type: "NATIVE",
          public_key: hex.encode(ed25519.getPublicKey(sha256("next"))),
        },
      },
      { remove_everywhere: signer.public_key },
    ];
    const payload = sdk.Payload.of({ settings });
    const request = sdk.AccountRequest.of("fees", {
      type: "create_transaction",
      index: index + 1,
      payload,
    });
    const prover = sdk.keyProver(signer, (digest) => ed25519.sign(digest, SECRET));
    const { account } = await client.signAndSend(request, [prover]);

    const expected = (await client.transactions("fees")).flatMap((each) =>
      each.status === "CREATED" ? each.payload.inWordsFor(account) : each.payload.inWords(account),
    );
    const printed = (await server.print("account", "transactions", "fees"))
      .split("\n")
      .filter((line) => line.startsWith("  "))
      .map((line) => line.trim());
    assert.ok(expected.includes("Policy 1 is removed"));
    assert.deepEqual(printed, expected);
  });
});
