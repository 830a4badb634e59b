// One story, in order: each step starts from where the one before it ended.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, afterEach, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58, hex } from "@scure/base";
import { sha256, u32, u64 } from "./support/bytes.js";
import { ConsoleSite } from "./support/console.js";
import { ACTIONS } from "./support/near-actions.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import { ethereumWallet } from "./support/wallets.js";

const [PAYEE, MINT, BLOCK] = ["payee", "mint", "block"].map((each) => base58.encode(sha256(each)));
const WALLET = ethereumWallet({ announces: false });
const HTML_MEMO = "<img src=x onerror=alert(1)><b>rent</b>";

async function openAccount(person, name) {
  await person.open("Accounts");
  await person.card("All accounts").getByRole("link", { name }).click();
  await person.loaded(name);
}

async function sign(person, method = "Your passkey") {
  await person.button("Sign", person.dialog).waitFor();
  for (const choice of await person.dialog.getByLabel(method).all()) {
    await choice.check();
  }
  await person.press("Sign", person.dialog);
  await person.page.locator("dialog").waitFor({ state: "detached" });
}

async function propose(person, fields, method) {
  await person.fill(fields);
  await person.press("Review");
  await sign(person, method);
}

async function act(person, title, button, method) {
  await person.press(button, person.card(title));
  await sign(person, method);
}

const sees = (person, title, text) => person.card(title).getByText(text, { exact: true }).waitFor();

describe("the console", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  let developer, maria, mariasLink, vault;

  before(() => site.start());
  after(() => site.stop());
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("lets the first person in by the printed link, and a second by invitation", async () => {
    developer = await site.join(site.firstLink, { wallet: WALLET });
    await developer.page.getByText("Nothing waits for you").waitFor();
    await developer.checkAccessibility("approvals-empty");

    mariasLink = await developer.invite("maria", ["submitter"], "vault:treasury, vault:reserve");
    maria = await site.join(mariasLink);
    await maria.open("People");
    await sees(maria, "Joined", "developer");
    assert.equal(await maria.card("Invite someone").count(), 0);
    await sees(developer, "Joined", "maria");
    await developer.checkAccessibility("people");
  });

  it("refuses a link that was used", async () => {
    const stranger = await site.visitor();
    await stranger.page.goto(mariasLink);
    await stranger.page.getByRole("alert").waitFor();
    assert.equal(await stranger.button("Create a passkey").count(), 0);
    await stranger.checkAccessibility("used-link");
    await stranger.page.close();
  });

  it("logs out, and in again with the passkey", async () => {
    await maria.press("Log out");
    await maria.button("Log in with a passkey").waitFor();
    await maria.page.reload();
    await maria.button("Log in with a passkey").waitFor();
    await maria.checkAccessibility("log-in");
    await maria.press("Log in with a passkey");
    await sees(maria, "Joined", "maria (you)");
  });

  it("sets up an account of two passkeys and a wallet", async () => {
    await developer.open("Accounts");
    await developer.fill({ Name: "treasury", "Approvals needed": "2" });
    await developer.page.getByLabel("maria").check();
    await developer.press("Add an Ethereum wallet");
    await developer.page.getByTitle(WALLET.address.toLowerCase()).waitFor();
    await developer.press("Create the account");
    await sees(developer, "Vault and signers", "Account: 2 of 3");
    vault = (await site.server.call("/v1/accounts/treasury")).vault_address;
    await sees(developer, "Vault and signers", vault);
  });

  it("refuses an amount that it would have to round", async () => {
    await developer.fill({ Recipient: PAYEE, Amount: "0.0000000001" });
    await developer.press("Review");
    await developer.page.getByRole("alert").getByText("at most 9 decimal places").waitFor();
  });

  it("shows a transfer in words before any prompt, and then proposes it", async () => {
    const earlier = developer.assertions;
    await developer.fill({ Amount: "1250.1", Memo: "December payroll" });
    await developer.press("Review");
    await developer.dialog.getByText(`send 1250.1 SOL to ${PAYEE}, from ${vault}`).waitFor();
    await developer.checkAccessibility("signing");
    assert.equal(developer.assertions, earlier);
    await sign(developer);
    await developer.page.getByText("Proposed as #1").waitFor();
    assert.equal(await developer.page.getByLabel("Amount").inputValue(), "");
    await act(developer, "treasury #1", "Approve");
    await sees(developer, "treasury #1", "1 more needed");
    await developer.checkAccessibility("account");
  });

  it("keeps a memo that holds HTML as text", async () => {
    await propose(developer, { Recipient: PAYEE, Amount: "2", Memo: HTML_MEMO });
    await maria.open("Approvals");
    await sees(maria, "treasury #2", `add the memo "${HTML_MEMO}"`);
    assert.equal(await maria.page.locator("main img, main b").count(), 0);
  });

  it("rejects a proposal once its threshold is out of reach", async () => {
    await act(maria, "treasury #2", "Reject");
    await maria.page.getByText("Waiting for others").waitFor();
    await act(developer, "treasury #2", "Reject");
    await sees(developer, "treasury #2", "Rejected");
  });

  it("proposes a token transfer", async () => {
    await developer.page.getByLabel("Send a token").check();
    const token = { "Token mint": MINT, Decimals: "6", Amount: "4800.25" };
    await propose(developer, { ...token, Recipient: PAYEE, Memo: "Invoice 2041" });
    await maria.card("treasury #3").getByText(`send 4800.25 of token ${MINT}`).waitFor();
    await maria.checkAccessibility("approvals");
  });

  it("opens and leaves the dialog by keyboard, and gives the focus back", async () => {
    const approve = maria.button("Approve", maria.card("treasury #1"));
    await approve.press("Enter");
    await maria.dialog.waitFor();
    await maria.page.keyboard.press("Escape");
    await maria.page.locator("dialog").waitFor({ state: "detached" });
    await approve.and(maria.page.locator(":focus")).waitFor();
  });

  it("has the second person approve and execute, and shows what the vault signed", async () => {
    assert.equal(await maria.button("Execute").count(), 0);
    await act(maria, "treasury #1", "Approve");
    await maria.press("Execute", maria.card("treasury #1"));
    await maria.fill({ "Recent blockhash": BLOCK });
    await maria.press("Sign");
    const shown = await maria.page.getByLabel("Signed transaction").inputValue();
    await maria.checkAccessibility("executed");
    await maria.closeDialog();

    const signed = Buffer.from(shown, "base64");
    const message = signed.subarray(65);
    assert.ok(ed25519.verify(signed.subarray(1, 65), message, base58.decode(vault)));
    assert.ok(message.includes(Buffer.concat([u32(2), u64(1_250_100_000_000n)])));
    assert.ok(message.includes("December payroll"));

    await developer.press("Show what was signed", developer.card("treasury #1"));
    assert.equal(await developer.page.getByLabel("Signed transaction").inputValue(), shown);
    await developer.closeDialog();
  });

  it("approves with an Ethereum wallet, after it has declined once", async () => {
    WALLET.declines = true;
    await developer.press("Approve", developer.card("treasury #3"));
    await developer.dialog.getByLabel("Wallet").check();
    await developer.press("Sign");
    await developer.dialog.getByText("The wallet declined: User rejected").waitFor();
    WALLET.declines = false;
    await sign(developer, "Wallet");
    await sees(developer, "treasury #3", "1 more needed");
    const { approvals } = await site.server.call("/v1/accounts/treasury/transactions/3");
    assert.deepEqual(approvals, [WALLET.publicKey.slice(4, 68)]);
  });

  it("signs with a session key and no prompt, until it is ended", async () => {
    await openAccount(maria, "treasury");
    await maria.press("Start a session key");
    await sign(maria);
    await maria.button("End the session key").waitFor();
    const earlier = maria.assertions;
    await act(maria, "treasury #3", "Approve", "Session key");
    await sees(maria, "treasury #3", "Approved");
    await maria.press("End the session key");
    await sign(maria, "Session key");
    await maria.button("Start a session key").waitFor();
    assert.equal(maria.assertions, earlier);

    await maria.press("Vote to cancel");
    await maria.dialog.getByLabel("Your passkey").waitFor();
    assert.equal(await maria.dialog.getByLabel("Session key").count(), 0);
    await sign(maria);
    await act(developer, "treasury #3", "Vote to cancel");
    await sees(developer, "treasury #3", "Cancelled");
  });

  it("adds a signer, which makes an earlier proposal stale", async () => {
    await developer.open("Accounts");
    await developer.checkAccessibility("accounts");
    await developer.fill({ Name: "reserve", "Approvals needed": "1" });
    await developer.press("Create the account");
    await developer.loaded("reserve");
    await propose(developer, { Recipient: PAYEE, Amount: "1" });
    await developer.page.getByLabel("Add a signer").check();
    await propose(developer, { "Approvals needed afterwards": "2" });
    await act(developer, "reserve #2", "Approve");
    await act(developer, "reserve #2", "Execute");
    await sees(developer, "Vault and signers", "Account: 2 of 2");
    await sees(developer, "reserve #1", "Stale");
    assert.equal(await developer.card("reserve #1").getByRole("button").count(), 0);
  });

  it("holds an approved proposal back for the time lock", async () => {
    await developer.open("Accounts");
    await developer.fill({ Name: "savings", "Approvals needed": "1" });
    await developer.page.getByLabel("Time lock").selectOption("1 day");
    await developer.press("Create the account");
    await developer.loaded("savings");
    await propose(developer, { Recipient: PAYEE, Amount: "1" });
    await developer.open("Approvals");
    await act(developer, "savings #1", "Approve");
    await sees(developer, "savings #1", "Time-locked");
    assert.equal(await developer.button("Execute").count(), 0);
    await developer.checkAccessibility("time-lock");
  });

  it("finishes what a program began: under a policy, on NEAR, and a message", async () => {
    const sdk = await import("../../web/dist/browser/quorate.js");
    const token = (await readFile(site.server.file("data/admin.token"), "utf8")).trim();
    const options = { serverUrl: site.server.url, token };
    const client = new sdk.AccountClient(options);
    const people = await new sdk.PeopleClient(options).list(token);
    const secret = sha256("program");
    const program = { type: "NATIVE", public_key: hex.encode(ed25519.getPublicKey(secret)) };
    const prover = sdk.keyProver(program, (digest) => ed25519.sign(digest, secret));
    const signers = [program, people.find(({ name }) => name === "developer").signer];
    const { vault_address } = await client.create({ name: "ops", signers, threshold: 1 });
    const send = (type, index, file, policyId = 0) => {
      const operation = { type, index, payload: sdk.Payload.of(file, vault_address) };
      return client.signAndSend(sdk.AccountRequest.of("ops", operation, { policyId }), [prover]);
    };
    const spending_limit = { amount: 10, period_seconds: 3600 };
    const near = { signer_id: "ops.near", receiver_id: "bob.near", actions: [ACTIONS[0].ours] };
    await send("sync", 1, {
      settings: [{ create_policy: { signers, threshold: 1, spending_limit } }],
    });
    await send("create_transaction", 1, { solana: [{ transfer: { to: PAYEE, lamports: 5 } }] }, 1);
    await send("create_transaction", 2, { near });
    await send("create_transaction", 3, { message: "hello" });

    for (const [title, fields, result] of [
      ["ops, policy 1 #1", { "Recent blockhash": BLOCK }, "Signed transaction"],
      ["ops #2", { "Recent blockhash": BLOCK, Nonce: "7" }, "Signed transaction"],
      ["ops #3", {}, "Signature"],
    ]) {
      await act(developer, title, "Open the vote");
      await act(developer, title, "Approve");
      await developer.press("Execute", developer.card(title));
      await developer.fill(fields);
      await developer.press("Sign");
      await developer.dialog.getByLabel(result).waitFor();
      await developer.closeDialog();
    }
    assert.equal((await client.account("ops")).policies[0].spent, 5n);
    await openAccount(developer, "ops");
    await developer.page.getByLabel("History of").selectOption("Policy 1");
    await sees(developer, "ops, policy 1 #1", "Executed");
    await developer.checkAccessibility("policy");
  });

  it("changes the fee limits", async () => {
    await developer.page.getByLabel("History of").selectOption("The account's own signers");
    await sees(developer, "Vault and signers", "Fees and rent of up to 0.02 SOL in 1 day");
    await developer.page.getByLabel("Change fee limits").check();
    await propose(developer, { "Priority fee cap": "0.5", "Fee budget of policy 1": "1.25" });
    await developer.checkAccessibility("fee-limits");
    await act(developer, "ops #4", "Approve");
    await act(developer, "ops #4", "Execute");
    await sees(
      developer,
      "Vault and signers",
      "Priority fees of up to 0.5 SOL for each transaction",
    );
    await sees(developer, "Vault and signers", "Fees and rent of up to 1.25 SOL in 1 day");
  });

  it("offers to require verification only while a passkey has a waiver", async () => {
    const control = developer.page.getByLabel("Require passkey verification");
    assert.equal(await control.count(), 0);
    // No request can grant a waiver, so the page is shown one.
    await developer.page.route("**/v1/accounts/ops", async (route) => {
      const reply = await (await route.fetch()).text();
      await route.fulfill({
        body: reply.replaceAll('"verification_waived":false', '"verification_waived":true'),
      });
    });
    await openAccount(developer, "ops");
    await developer.page
      .getByText("May sign without a PIN or a biometric: developer")
      .first()
      .waitFor();
    await control.check();
    await developer.checkAccessibility("verification");
    await propose(developer, {});
    await act(developer, "ops #5", "Approve");
    await developer.page.unrouteAll({ behavior: "wait" });
    await act(developer, "ops #5", "Execute");
    await sees(developer, "ops #5", "Executed");
    await control.waitFor({ state: "detached" });
  });

  it("removes a signer from the account and its policies, and says so first", async () => {
    const { settings } = await site.server.call("/v1/accounts/ops");
    const { key } = settings.members.find(({ signer }) => signer.type === "NATIVE");
    await developer.page.getByLabel("Remove a signer").check();
    await developer.page.locator("select[name=signer]").selectOption(key);
    await developer.press("Review");
    await developer.dialog.getByText(`signer ${key} leaves policy 1`).waitFor();
    await sign(developer);
    await sees(developer, "ops #6", `signer ${key} leaves policy 1`);
    await developer.checkAccessibility("removal");
    await act(developer, "ops #6", "Approve");
    await act(developer, "ops #6", "Execute");
    await sees(developer, "Vault and signers", "Account: 1 of 1");
    await sees(developer, "Vault and signers", "Policy 1: 1 of 1");
  });

  it("lists only the accounts that a person was given", async () => {
    await maria.open("Accounts");
    await sees(maria, "All accounts", "reserve");
    const names = await maria.card("All accounts").getByRole("link").allTextContents();
    assert.deepEqual(names.sort(), ["reserve", "treasury"]);
  });
});
