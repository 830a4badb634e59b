// The server accepts a proof only if its digest and the SDK's agree, so acceptance checks both.
import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { decodeSignedTransaction, encodeTransaction } from "@near-js/transactions";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { base58, hex } from "@scure/base";
import { getAddressEncoder, getProgramDerivedAddress } from "@solana/kit";
import { keccak256 } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { AccountSite } from "./support/account-site.js";
import { sha256 } from "./support/bytes.js";
import { ACTIONS } from "./support/near-actions.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import { solanaWallet } from "./support/wallets.js";

const addressOf = (label) => base58.encode(sha256(label));
const [BOB, MINT, PROGRAM, BLOCK] = ["bob", "mint", "program", "block"].map(addressOf);
const SOLANA = { context: { recent_blockhash: BLOCK } };
const TOKEN_PROGRAM = "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA";
const WALLET = privateKeyToAccount(`0x${hex.encode(sha256("wallet"))}`);
const SHORT_HEX_LENGTH = 6;

async function tokenAccountOf(wallet) {
  const [address] = await getProgramDerivedAddress({
    programAddress: "ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL",
    seeds: [wallet, TOKEN_PROGRAM, MINT].map((seed) => getAddressEncoder().encode(seed)),
  });
  return address;
}

/** Chromium adds a member to some assertions, which then go whole. This waits for one without. */
const untilShort = (prover) => ({
  key: prover.key,
  async prove(digest) {
    for (let attempt = 0; attempt < 50; attempt++) {
      const evidence = await prover.prove(digest);
      if (evidence.client_data.length === SHORT_HEX_LENGTH) {
        return evidence;
      }
    }
    assert.fail("no assertion had short client data");
  },
});

describe("smart accounts through the browser SDK", NEEDS_BROWSER, () => {
  const site = new AccountSite();
  const team = {};
  let sdk, client, vault, passkey;

  function noble(type, publicKey, sign) {
    const signer = { type, public_key: hex.encode(publicKey) };
    return { signer, prover: sdk.keyProver(signer, sign) };
  }

  function edwards(type, label) {
    const secret = sha256(label);
    return noble(type, ed25519.getPublicKey(secret), (digest) => ed25519.sign(digest, secret));
  }

  async function create(name, members, more) {
    const { pubkey } = await site.server.run("key", "generate");
    const signers = members.map(({ signer }) => signer);
    return client.create({ name, vault: pubkey, signers, threshold: 1, ...more });
  }

  const state = () => client.account("team");
  const nextIndex = async () => (await state()).settings.transaction_index + 1n;
  const message = (text) => sdk.Payload.of({ message: text });
  const payment = (lamports) =>
    sdk.Payload.of({ solana: [{ transfer: { to: BOB, lamports } }] }, vault);

  const send = (operation, { prover } = team.native, options = {}) =>
    client.signAndSend(sdk.AccountRequest.of("team", operation, options), [prover]);

  const sync = async (payload, member, options) =>
    send({ type: "sync", index: await nextIndex(), payload }, member, options);

  const change = async (...settings) => (await sync(sdk.Payload.of({ settings }))).account;

  before(async () => {
    await site.start();
    sdk = site.sdk;
    client = new sdk.AccountClient({ serverUrl: site.server.url, token: site.token });
    passkey = await site.createPasskey("alice");
    const walletKey = await sdk.walletSigner(WALLET);
    const [nist, koblitz] = [sha256("p256"), sha256("secp256k1")];
    Object.assign(team, {
      native: edwards("NATIVE", "native"),
      external: edwards("ED25519_EXTERNAL", "external"),
      p256: noble("P256_NATIVE", p256.getPublicKey(nist), (digest) => p256.sign(digest, nist)),
      secp256k1: noble("SECP256K1", secp256k1.getPublicKey(koblitz, false).slice(1), (digest) =>
        secp256k1.sign(keccak256(digest, "bytes"), koblitz, { prehash: false }),
      ),
      wallet: { signer: walletKey, prover: sdk.walletProver(walletKey, WALLET) },
      passkey: { signer: passkey.signer, prover: site.passkeyProver(passkey) },
    });
    vault = (await create("team", Object.values(team))).vault_address;
    team.short = { prover: untilShort(site.passkeyProver(passkey, { shortClientData: true })) };
  });
  after(() => site.stop());

  for (const [name, kind, madeBy] of [
    ["native", "plain", "@noble/curves, for a native signer"],
    ["external", "plain", "@noble/curves, for an external Ed25519 signer"],
    ["p256", "plain", "@noble/curves, for a P-256 signer"],
    ["secp256k1", "plain", "@noble/curves, for a secp256k1 signer"],
    ["wallet", "eip191", "viem's signMessage"],
    ["passkey", "webauthn", "Chromium, with whole client data"],
    ["short", "webauthn", "Chromium, with short client data"],
  ]) {
    it(`accepts a proof by ${madeBy}, for its own payload only and once only`, async () => {
      const { prover } = team[name];
      const earlier = await state();
      const index = await nextIndex();
      // The vault refuses to sign the same message twice, so each amount differs.
      const operation = { type: "sync", index, payload: payment(1000n + index) };
      const signed = await sdk.AccountRequest.of("team", operation, SOLANA).signedBy(
        prover,
        earlier,
      );
      const file = signed.toJSON();
      const [proof] = file.request.proofs;
      assert.equal(proof.kind, kind);
      assert.equal(proof.client_data?.length === SHORT_HEX_LENGTH, name === "short");

      file.request.operation.payload = payment(2);
      await assert.rejects(client.send(sdk.AccountRequest.parse(JSON.stringify(file))), {
        code: "invalid_signature",
        facts: { culprit: prover.key },
      });
      assert.deepEqual(await state(), earlier);

      const { transaction } = await client.send(sdk.AccountRequest.parse(JSON.stringify(signed)));
      assert.equal(transaction.status, "EXECUTED");
      assert.deepEqual(transaction.approvals, [prover.key]);
      await assert.rejects(client.send(signed), { code: "stale_nonce" });
    });
  }

  it("accepts a Solana wallet's proof in each envelope, and checks it again in the audit log", async () => {
    const wallets = [undefined, "compact", "v0", "v1"].map((ledger) => solanaWallet({ ledger }));
    const account = await create("wallets", wallets, { threshold: wallets.length });
    const operation = { type: "sync", index: 1, payload: message("from four wallets") };
    let request = sdk.AccountRequest.of("wallets", operation);
    for (const wallet of wallets) {
      request = await request.signedBy(sdk.solanaWalletProver(wallet.signer, wallet), account);
    }
    const file = request.toJSON();
    assert.deepEqual(
      file.request.proofs.map(({ form }) => form),
      ["bare", "compact", "v0", "v1"],
    );

    file.request.proofs[0].form = "v1";
    const send = (json) => client.send(sdk.AccountRequest.parse(JSON.stringify(json)));
    await assert.rejects(send(file), { code: "invalid_signature" });
    const otherKey = sdk.solanaWalletProver(wallets[0].signer, wallets[1]);
    await assert.rejects(request.signedBy(otherKey, account), { code: "invalid_signature" });
    assert.equal((await send(request)).transaction.status, "EXECUTED");
    await assert.rejects(send(request), { code: "stale_nonce" });
    await site.server.run("audit", "verify");
  });

  it("recovers a wallet's public key", () => {
    assert.equal(`0x04${team.wallet.signer.public_key}`, WALLET.publicKey);
  });

  it("migrates an account, and then needs every type of signer in one request", async () => {
    const { native, short: _, ...others } = team;
    await create("strict", [native], { version: 1 });
    const added = Object.values(others).map(({ signer }) => ({ add_signer: signer }));
    const settings = [{ migrate_to_v2: {} }, ...added, { set_threshold: 6 }];
    const request = (index, payload) =>
      sdk.AccountRequest.of("strict", { type: "sync", index, payload });
    await client.signAndSend(request(1, sdk.Payload.of({ settings })), [native.prover]);

    const provers = Object.values(others).map(({ prover }) => prover);
    const all = request(2, message("all of us"));
    await assert.rejects(client.signAndSend(all, provers), { code: "quorum_not_met" });
    const { transaction } = await client.signAndSend(all, [native.prover, ...provers]);
    assert.equal(transaction.approvals.length, 6);
    assert.deepEqual((await client.names()).sort(), ["strict", "team", "wallets"]);

    const last = sdk.Payload.of({ settings: [{ set_time_lock: 60 }] });
    const { account } = await client.signAndSend(request(3, last), [native.prover, ...provers]);
    assert.equal(account.settings.time_lock_seconds, 60);
  });

  it("signs Solana transfers and instructions, and says what they do", async () => {
    const accounts = [{ address: BOB, writable: true }];
    const solana = [
      { transfer: { to: BOB, lamports: 1_500_000_000 } },
      { token_transfer: { to: BOB, mint: MINT, amount: 2n ** 64n - 1n, decimals: 6 } },
      { instruction: { program: PROGRAM, accounts, data: "00ff" } },
    ];
    const { transaction, execution } = await sync(
      sdk.Payload.of({ solana }, vault),
      team.p256,
      SOLANA,
    );

    const to = await tokenAccountOf(BOB);
    assert.deepEqual(transaction.payload.inWords(), [
      `Pay 1.5 SOL to ${BOB}, from ${vault}`,
      `Pay 18446744073709.551615 of token ${MINT} to token account ${to}, whose owner these bytes do not show, from ${vault}`,
      `NOT UNDERSTOOD: call program ${PROGRAM} with data 0x00ff and accounts [${BOB} writable]`,
      "Network fee: 0.000005 SOL",
    ]);
    assert.ok(ed25519.verify(execution.signature, execution.bytes.slice(65), base58.decode(vault)));
    assert.deepEqual(await client.execution("team", transaction.index), execution);
  });

  it("signs the NEAR actions that @near-js builds", async () => {
    const actions = ACTIONS.map(({ ours }) => ours);
    const payload = sdk.Payload.of({
      near: { signer_id: "team.near", receiver_id: "bob.near", actions },
    });
    const { execution } = await sync(payload, team.wallet, {
      context: { block_hash: BLOCK, nonce: 7n },
    });

    const { transaction } = decodeSignedTransaction(execution.bytes);
    const theirs = encodeTransaction({
      ...transaction,
      actions: ACTIONS.map((each) => each.theirs),
    });
    assert.ok(ed25519.verify(execution.signature, sha256(theirs), base58.decode(vault)));
    assert.equal(payload.inWords().length, 1 + actions.length);
  });

  it("signs a message behind its tag", async () => {
    const { execution } = await sync(message("grüß 🙂"));
    const text = "Quorate vault signed message v1:\ngrüß 🙂";
    const tagged = Uint8Array.of(0xff, ...Buffer.from(text));
    assert.ok(ed25519.verify(execution.signature, tagged, base58.decode(vault)));
  });

  for (const [choices, status] of [
    [["APPROVE"], "APPROVED"],
    [["REJECT"], "ACTIVE"],
    [["APPROVE", "CANCEL"], "CANCELLED"],
  ]) {
    it(`drafts and activates a proposal, and votes ${choices.join(" and ")}`, async () => {
      const about = { index: await nextIndex(), payload: message("a motion") };
      await send({ type: "create_transaction", ...about });
      await send({ type: "create_proposal", index: about.index, draft: true });
      await send({ type: "activate", ...about });
      for (const choice of choices) {
        await send({ type: "vote", ...about, choice }, team.passkey);
      }
      const [latest] = await client.transactions("team", { upTo: about.index, limit: 1 });
      assert.deepEqual([latest.index, latest.status], [about.index, status]);
    });
  }

  for (const file of [{ message: "carried" }, { settings: [{ set_threshold: 1 }] }]) {
    it(`executes a ${Object.keys(file)} proposal that a session key approved`, async () => {
      const secret = sha256("session");
      const session_key = ed25519.getPublicKey(secret);
      const session = {
        prover: sdk.keyProver(session_key, (digest) => ed25519.sign(digest, secret)),
      };
      const signer = team.passkey.prover.key;
      const expires_at = Math.floor(Date.now() / 1000) + 3600;
      await send({ type: "create_session_key", signer, session_key, expires_at }, team.passkey);

      const index = await nextIndex();
      await send({ type: "create_transaction", index, payload: sdk.Payload.of(file) });
      await send({ type: "create_proposal", index, draft: false });
      const { payload } = await client.transaction("team", index);
      await send({ type: "vote", index, payload, choice: "APPROVE" }, session);
      const { transaction } = await send({ type: "execute", index, payload });
      assert.deepEqual([transaction.status, transaction.approvals], ["EXECUTED", [signer]]);

      await send({ type: "revoke_session_key", signer }, session);
      await assert.rejects(sync(message("late"), session), { code: "unknown_signer" });
    });
  }

  it("closes a buffer, and makes a transaction from another", async () => {
    const payload = message("long ".repeat(100));
    const bytes = payload.toBytes();
    const buffer = { creator: team.native.prover.key, index: 3, final_hash: payload.hash() };
    await send({ type: "create_buffer", buffer, final_size: bytes.length });
    await send({ type: "close_buffer", buffer });
    await send({ type: "create_buffer", buffer, final_size: bytes.length });
    for (const chunk of [bytes.slice(0, 300), bytes.slice(300)]) {
      await send({ type: "extend_buffer", buffer, chunk });
    }
    const { transaction } = await send({
      type: "create_from_buffer",
      buffer,
      index: await nextIndex(),
    });
    assert.deepEqual(transaction.payload.toBytes(), bytes);
  });

  it("adds and removes a signer", async () => {
    const { signer, prover } = edwards("NATIVE", "guest");
    const guestIn = ({ settings }) => settings.members.find(({ key }) => key === prover.key);
    const voter = { ...signer, permissions: ["VOTE"] };
    assert.deepEqual(guestIn(await change({ add_signer: voter })).signer, voter);
    assert.equal(guestIn(await change({ remove_signer: prover.key })), undefined);
  });

  it("creates, spends under, updates and removes a policy", async () => {
    const signers = [{ ...team.wallet.signer, permissions: ["INITIATE", "VOTE", "EXECUTE"] }];
    const terms = { signers, threshold: 1 };
    const spending_limit = { amount: 10n, period_seconds: 3600, destinations: [BOB] };
    const policyId = (await change({ create_policy: { ...terms, spending_limit } })).last_policy_id;
    const spend = (index) =>
      send({ type: "sync", index, payload: payment(6) }, team.wallet, { ...SOLANA, policyId });

    const { account, execution } = await spend(1);
    assert.equal(account.policies[0].spent, 6n);
    assert.deepEqual(await client.execution("team", 1, { policyId }), execution);
    assert.equal((await client.transaction("team", 1, { policyId })).status, "EXECUTED");
    await assert.rejects(spend(2), { code: "policy_refused" });

    const times = { time_lock_seconds: 5, starts_at: 4_000_000_000, expires_at: 4_100_000_000 };
    for (const rule of [
      { spending_limit: { ...spending_limit, mint: MINT } },
      { allowed_programs: [PROGRAM] },
    ]) {
      const updated = { ...terms, ...times, ...rule };
      const { policies } = await change({ update_policy: { id: policyId, terms: updated } });
      assert.deepEqual(policies[0].terms, updated);
    }
    assert.deepEqual((await change({ remove_policy: policyId })).policies, []);
  });

  it("writes a request that `quorate account submit` sends", async () => {
    const index = await nextIndex();
    const request = sdk.AccountRequest.of("team", {
      type: "sync",
      index,
      payload: message("file"),
    });
    const file = site.server.file("request.json");
    await writeFile(
      file,
      JSON.stringify(await request.signedBy(team.passkey.prover, await state())),
    );
    await site.server.run("account", "submit", file, "--yes");
    assert.equal((await client.transaction("team", index)).status, "EXECUTED");
  });

  it("runs the example in docs/reference/browser-sdk.md, in the page", async () => {
    const file = new URL("../../docs/reference/browser-sdk.md", import.meta.url);
    const guide = await readFile(file, "utf8");
    const [, example] = /^## Smart accounts.*?^```js\n(.*?)^```/ms.exec(guide);
    await site.page.exposeFunction("signMessage", (request) => WALLET.signMessage(request));
    const given = {
      token: site.token,
      passkey,
      walletKey: team.wallet.signer,
      to: BOB,
      ...SOLANA.context,
    };
    const index = await nextIndex();
    const shown = await site.page.evaluate(
      async ([example, given]) => {
        const shown = [];
        Object.assign(globalThis, given, {
          name: "team",
          serverUrl: location.origin,
          wallet: { signMessage },
          show: (lines) => shown.push(...lines),
        });
        await import(URL.createObjectURL(new Blob([example], { type: "text/javascript" })));
        return shown;
      },
      [example, given],
    );
    assert.deepEqual(shown, [
      `in account team (vault ${vault}), approve and run at once transaction ${index}:`,
      `Pay 1.5 SOL to ${BOB}`,
      "Network fee: 0.000005 SOL",
      `Not in the address book: ${BOB}`,
    ]);
    assert.equal((await client.transaction("team", index)).approvals.length, 2);
  });
});
