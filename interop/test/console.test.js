// One story, in order: each step starts from where the one before it ended. This server has no node.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, afterEach, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58, hex } from "@scure/base";
import { sha256, u32, u64 } from "./support/bytes.js";
import { ConsoleSite } from "./support/console.js";
import { ACTIONS } from "./support/near-actions.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import {
  act,
  choose,
  createAccount,
  item,
  openAccount,
  openTab,
  pick,
  propose,
  review,
  sees,
  sign,
  stands,
  unfold,
} from "./support/treasury.js";
import { ethereumWallet, solanaWallet } from "./support/wallets.js";

const [PAYEE, MINT, BLOCK] = ["payee", "mint", "block"].map((each) => base58.encode(sha256(each)));
const COLD_KEY = base58.encode(ed25519.getPublicKey(sha256("cold")));
const HTML_MEMO = "<img src=x onerror=alert(1)><b>rent</b>";

describe("the console", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  const wallet = ethereumWallet();
  let developer, ops, finance, opsLink, vault, sdk, client, signers, prover;

  const state = (name) => site.server.call(`/v1/accounts/${name}`);

  /** As a program does, with a key of its own. */
  async function send(name, type, index, file, policyId = 0) {
    const payload = sdk.Payload.of(file, (await state(name)).vault_address);
    const request = sdk.AccountRequest.of(name, { type, index, payload }, { policyId });
    return client.signAndSend(request, [prover]);
  }

  before(() => site.start());
  after(() => site.stop());
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("lets the first person in by the printed link, and others by invitation", async () => {
    developer = await site.join(site.firstLink);
    await sees(developer.page, "Nothing waits for you");

    opsLink = await developer.invite("ops", ["submitter"], "vault:treasury, vault:reserve");
    ops = await site.join(opsLink);
    const financeLink = await developer.invite("finance", ["submitter"], "vault:treasury");
    finance = await site.join(financeLink, { wallet, with: "wallet" });
    await ops.checkAccessibility("overview-empty");
  });

  it("refuses a link that was used", async () => {
    const stranger = await site.visitor();
    await stranger.page.goto(opsLink);
    await stranger.page.getByRole("alert").waitFor();
    assert.equal(await stranger.button("Create a passkey").count(), 0);
    await stranger.checkAccessibility("used-link");
    await stranger.page.close();
  });

  it("logs out, and in again with the passkey", async () => {
    await ops.press("Log out");
    await ops.button("Log in with a passkey").waitFor();
    await ops.page.reload();
    await ops.button("Log in with a passkey").waitFor();
    await ops.checkAccessibility("log-in");
    await ops.press("Log in with a passkey");
    await ops.loaded("Overview");
  });

  it("keeps the navigation in one row on a phone", async () => {
    await developer.page.setViewportSize({ width: 390, height: 800 });
    const links = developer.page.getByRole("navigation", { name: "Pages" }).getByRole("link");
    const tops = await links.evaluateAll((all) => all.map((link) => link.offsetTop));
    assert.ok(tops.length > 5);
    assert.equal(new Set(tops).size, 1);
    await developer.page.setViewportSize({ width: 1280, height: 800 });
  });

  it("warns when one person would hold two votes, or could not use theirs", async () => {
    await developer.open("Accounts");
    await developer.press("New account");
    await developer.fill({ Name: "savings" });
    await pick(developer, "ops");
    await sees(developer.dialog, "ops was not invited to approve for this account");
    await developer.dialog.getByText("Add by Solana address").click();
    await developer.fill({ "Signer's name": "ops", "Signer's address": COLD_KEY.slice(0, 30) });
    await developer.press("Add this address");
    await sees(developer.dialog.getByRole("alert"), "That is no Solana address");
    await developer.fill({ "Signer's address": COLD_KEY });
    await developer.press("Add this address");
    await sees(developer.dialog.getByRole("alert"), "ops has more than one key here");
    await developer.checkAccessibility("two-votes");
    await developer.closeDialog();
  });

  it("sets up an account of two passkeys and a wallet", async () => {
    await createAccount(developer, "treasury", { signers: ["ops", "finance"] });
    await sees(developer.page, "Needs 2 approvals from among developer, finance and ops");
    const { vault_address, book } = await state("treasury");
    vault = vault_address;
    assert.deepEqual(book.map(({ name }) => name).sort(), ["developer", "finance", "ops"]);
  });

  it("refuses an amount that it would have to round", async () => {
    await developer.press("Pay");
    await developer.fill({ Address: PAYEE, Amount: "0.0000000001" });
    await developer.press("Review");
    await sees(developer.dialog.getByRole("alert"), "at most 9 decimal places");
  });

  it("shows a transfer in words before any prompt, and proposes it with one", async () => {
    const earlier = developer.assertions;
    await review(developer, { Amount: "1250.1", Memo: "December payroll" });
    await sees(developer.dialog, `Pay 1250.1 SOL to ${PAYEE}`);
    assert.equal(developer.assertions, earlier);
    await sign(developer);
    await sees(developer.page, "#1 needs 1 more approval");
    await sees(item(developer, "treasury #1"), "1 approved, 1 more needed");
    assert.equal(developer.assertions, earlier + 1);
    await developer.checkAccessibility("account-without-node");
  });

  it("keeps a memo that holds HTML as text", async () => {
    await propose(developer, "Pay", { Address: PAYEE, Amount: "2", Memo: HTML_MEMO });
    await sees(item(ops, "treasury #2"), `"${HTML_MEMO}"`);
    assert.equal(await ops.page.locator("main img, main b").count(), 0);
  });

  it("rejects a proposal once its threshold is out of reach", async () => {
    await act(ops, "treasury #2", "Reject");
    await sees(ops.page, "Waiting for others");
    await act(developer, "treasury #2", "Reject");
    await stands(developer, "treasury #2", "Rejected");
  });

  it("proposes a token transfer without approving it", async () => {
    await developer.press("Pay");
    await review(developer, {
      "Token mint": MINT,
      Decimals: "6",
      Amount: "480.25",
      Address: PAYEE,
    });
    await developer.dialog.getByLabel("Give my approval too").uncheck();
    await sign(developer);
    await sees(item(ops, "treasury #3"), `Pay 480.25 of token ${MINT} to ${PAYEE}`);
    await sees(item(ops, "treasury #3"), "0 approved, 2 more needed");
  });

  it("opens and leaves the dialog by keyboard, and gives the focus back", async () => {
    const approve = ops.button("Approve", item(ops, "treasury #1"));
    await approve.press("Enter");
    await ops.dialog.waitFor();
    await ops.page.keyboard.press("Escape");
    await ops.page.locator("dialog").waitFor({ state: "detached" });
    await approve.and(ops.page.locator(":focus")).waitFor();
  });

  it("has the second person approve and execute, and shows what the vault signed", async () => {
    assert.equal(await ops.button("Execute").count(), 0);
    await act(ops, "treasury #1", "Approve");
    await ops.press("Execute", item(ops, "treasury #1"));
    await ops.fill({ "Recent blockhash": BLOCK });
    await ops.press("Sign");
    const shown = await ops.page.getByLabel("Signed transaction").inputValue();
    await ops.checkAccessibility("executed");
    await ops.closeDialog();

    const signed = Buffer.from(shown, "base64");
    const message = signed.subarray(65);
    assert.ok(ed25519.verify(signed.subarray(1, 65), message, base58.decode(vault)));
    assert.ok(message.includes(Buffer.concat([u32(2), u64(1_250_100_000_000n)])));
    assert.ok(message.includes("December payroll"));

    await developer.press("Show what was signed", await unfold(developer, "treasury #1"));
    assert.equal(await developer.page.getByLabel("Signed transaction").inputValue(), shown);
    await developer.closeDialog();
  });

  it("approves with an Ethereum wallet, after it has declined once", async () => {
    wallet.declines = true;
    await finance.press("Approve", item(finance, "treasury #3"));
    await finance.press("Sign");
    await sees(finance.dialog.getByRole("alert"), /declined/);
    wallet.declines = false;
    await sign(finance);
    await sees(item(finance, "treasury #3"), "1 more needed");
    const { approvals } = await site.server.call("/v1/accounts/treasury/transactions/3");
    assert.deepEqual(approvals, [wallet.account.publicKey.slice(4, 68)]);
  });

  it("signs with a session key and no prompt, until it is ended", async () => {
    await openAccount(ops, "treasury", "Settings");
    await propose(ops, "Start a session key");
    await ops.button("End the session key").waitFor();
    const earlier = ops.assertions;
    await openTab(ops, "Activity");
    await act(ops, "treasury #3", "Approve");
    await stands(ops, "treasury #3", "Ready to execute");
    await openTab(ops, "Settings");
    await ops.press("End the session key");
    await sign(ops);
    await ops.button("Start a session key").waitFor();
    assert.equal(ops.assertions, earlier);

    await openTab(ops, "Activity");
    await act(ops, "treasury #3", "Vote to cancel");
    assert.equal(ops.assertions, earlier + 1);
    await act(developer, "treasury #3", "Vote to cancel");
    await stands(developer, "treasury #3", "Cancelled");
  });

  it("adds a signer, which makes an earlier proposal stale", async () => {
    await createAccount(developer, "reserve");
    await propose(developer, "Pay", { Address: PAYEE, Amount: "1" });
    await openTab(developer, "Settings");
    await developer.press("Add a signer");
    await pick(developer, "ops");
    await pick(developer, "Approver");
    await developer.checkAccessibility("add-signer");
    await review(developer);
    await sign(developer);
    await sees(developer.card("Signers"), /^Approver · Passkey/);
    await openTab(developer, "Activity");
    await stands(developer, "reserve #1", "Stale");
    assert.equal(await item(developer, "reserve #1").getByRole("button").count(), 0);
  });

  it("changes a signer's permissions, the address book and the approvals needed", async () => {
    await openTab(developer, "Settings");
    await developer.press("Permissions of ops");
    await pick(developer, "Full signer");
    await review(developer);
    await sees(developer.dialog, /^Change permissions$/);
    await sign(developer);

    await openTab(developer, "Address book");
    await propose(developer, "Add a payee", { Name: "Landlord", "Wallet address": PAYEE });
    await propose(developer, "Add a token", { Symbol: "RENT", "Mint address": MINT });
    await propose(developer, "Rename ops", { Name: "operations" });
    await propose(developer, "Remove RENT");

    await openTab(developer, "Settings");
    await developer.press("Change the approvals needed");
    await developer.press("Review");
    await sees(developer.dialog.getByRole("alert"), "nothing to propose");
    await choose(developer, "Approvals needed", "2");
    await review(developer);
    await sign(developer);
    await sees(developer.page, "Needs 2 approvals from developer and operations");
    const { book, settings } = await state("reserve");
    assert.deepEqual(book.map(({ name }) => name).sort(), ["Landlord", "developer", "operations"]);
    assert.ok(settings.members.every(({ signer }) => signer.permissions.length === 3));
  });

  it("holds an approved proposal back for the time lock", async () => {
    await createAccount(developer, "savings");
    await openTab(developer, "Settings");
    await developer.press("Change the time lock");
    await choose(developer, "Time lock", "1 day");
    await review(developer);
    await sign(developer);
    await propose(developer, "Pay", { Address: PAYEE, Amount: "1" });
    await developer.open("Overview");
    await stands(developer, "savings #2", "Time-locked");
    assert.equal(await developer.button("Execute").count(), 0);
    await developer.checkAccessibility("time-lock");
  });

  it("finishes what a program began: under a policy, on NEAR, and a message", async () => {
    sdk = await import("../../web/dist/browser/quorate.js");
    const token = (await readFile(site.server.file("data/admin.token"), "utf8")).trim();
    const options = { serverUrl: site.server.url, token };
    client = new sdk.AccountClient(options);
    const people = await new sdk.PeopleClient(options).list(token);
    const secret = sha256("program");
    const program = { type: "NATIVE", public_key: hex.encode(ed25519.getPublicKey(secret)) };
    prover = sdk.keyProver(program, (digest) => ed25519.sign(digest, secret));
    signers = [program, people.find(({ name }) => name === "developer").signer];
    const book = [{ kind: "SIGNER", key: program.public_key, name: "robot" }];
    await client.create({ name: "bills", signers, threshold: 1, book });
    const spending_limit = { amount: 10, period_seconds: 3600 };
    const near = { signer_id: "ops.near", receiver_id: "bob.near", actions: [ACTIONS[0].ours] };
    const solana = [{ transfer: { to: PAYEE, lamports: 5 } }];
    await send("bills", "sync", 1, {
      settings: [{ create_policy: { signers, threshold: 1, spending_limit } }],
    });
    await send("bills", "create_transaction", 1, { solana }, 1);
    await send("bills", "create_transaction", 2, { near });
    await send("bills", "create_transaction", 3, { message: "hello" });

    for (const [number, fields] of [
      ["bills, policy 1 #1", { "Recent blockhash": BLOCK }],
      ["bills #2", { "Recent blockhash": BLOCK, Nonce: "7" }],
    ]) {
      await act(developer, number, "Open the vote");
      await act(developer, number, "Approve");
      await developer.press("Execute", item(developer, number));
      await developer.fill(fields);
      await developer.press("Sign");
      await developer.dialog.getByLabel("Signed transaction").waitFor();
      await developer.closeDialog();
    }
    await act(developer, "bills #3", "Open the vote");
    await developer.press("Approve and execute", item(developer, "bills #3"));
    await developer.press("Sign");
    await developer.dialog.getByLabel("Signature").waitFor();
    await developer.closeDialog();

    assert.equal((await client.account("bills")).policies[0].spent, 5n);
    await openAccount(developer, "bills");
    await stands(developer, "bills, policy 1 #1", "Executed");
  });

  it("changes the fee limits, and changes, creates and removes policies", async () => {
    await openTab(developer, "Settings");
    await propose(developer, "Change the fee cap", { "Fee cap": "0.5" });
    await sees(developer.card("Rules"), "Priority fees of up to 0.5 SOL");

    await openTab(developer, "Policies");
    await propose(developer, "Fee budget of policy 1", { "Fee budget": "1.25" });
    await sees(developer.card("Policy 1"), "Up to 1.25 SOL every day");
    await propose(developer, "Change policy 1", { "Up to": "2", "Only to these wallets": PAYEE });
    await sees(developer.card("Policy 1"), "spend up to 2 SOL every hour");

    await developer.press("New policy");
    await pick(developer, "Allowed programs");
    await pick(developer, "robot");
    await review(developer, { Programs: MINT, Until: "2099-01-31T12:00" });
    await sign(developer);
    await sees(developer.card("Policy 2"), MINT);
    await developer.checkAccessibility("policies");
    const [limited, open] = (await client.account("bills")).policies.map(({ terms }) => terms);
    assert.deepEqual(limited.spending_limit.destinations, [PAYEE]);
    assert.equal(limited.signers.length, 2);
    assert.equal(open.expires_at, Date.parse("2099-01-31T12:00") / 1000);
    await propose(developer, "Remove policy 2");
    await developer.card("Policy 2").waitFor({ state: "detached" });
  });

  it("offers to require verification only while a passkey has a waiver", async () => {
    await openTab(developer, "Settings");
    const control = developer.button("Require passkey verification");
    assert.equal(await control.count(), 0);
    // No request can grant a waiver, so the page is shown one.
    await developer.page.route("**/v1/accounts/bills", async (route) => {
      const reply = await (await route.fetch()).text();
      await route.fulfill({
        body: reply.replaceAll('"verification_waived":false', '"verification_waived":true'),
      });
    });
    await sees(developer.card("Signers"), "may sign without a PIN or a biometric");
    await developer.checkAccessibility("verification");
    await propose(developer, "Require passkey verification");
    await developer.page.unrouteAll({ behavior: "wait" });
    await control.waitFor({ state: "detached" });
    const [latest] = await client.transactions("bills");
    assert.match(latest.payload.inWords()[0], /^Require every passkey/);
  });

  it("removes a signer from the account and its policies, and says so first", async () => {
    await developer.press("Remove robot");
    await review(developer);
    await sees(developer.dialog, /robot.* leaves policy 1/);
    await developer.checkAccessibility("removal");
    await sign(developer);
    await sees(developer.page, /^Needs 1 approval from developer$/);
    const { policies } = await client.account("bills");
    assert.equal(policies[0].consensus.members.length, 1);
  });

  it("pages back through a long history", async () => {
    await openTab(developer, "Activity");
    await developer.button("Show older").waitFor();
    const entries = developer.card("History").getByRole("article");
    assert.equal(await entries.count(), 10);
    await developer.press("Show older");
    await developer.button("Show older").waitFor({ state: "detached" });
    assert.equal(await entries.count(), 11);
    await sees(item(developer, "bills #1"), "Create a policy");
  });

  it("migrates an account of version 1", async () => {
    const owner = solanaWallet();
    const link = await developer.invite("founder", ["submitter"], "vault:legacy");
    const founder = await site.join(link, { wallet: owner, with: "wallet" });
    await client.create({ name: "legacy", signers: [owner.signer], threshold: 1, version: 1 });
    await openAccount(founder, "legacy", "Settings");
    await propose(founder, "Migrate to version 2");
    assert.equal((await client.account("legacy")).version, 2);
  });

  it("lists only the accounts that a person was given", async () => {
    await ops.open("Accounts");
    await ops.card("reserve").waitFor();
    const names = await ops.page.locator("main").getByRole("link").allTextContents();
    assert.deepEqual(names.sort(), ["reserve", "treasury"]);
    assert.equal(await ops.page.getByRole("link", { name: "Oracle" }).count(), 0);
    await developer.open("Accounts");
    await developer.checkAccessibility("accounts");
  });
});
