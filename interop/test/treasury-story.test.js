// The story of docs/guides/treasury-console.md, in order: each step starts where the last ended.
// After the first invitation, the people in it touch nothing but the console and their own keys.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, afterEach, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58 } from "@scure/base";
import * as kit from "@solana/kit";
import jsQR from "jsqr";
import { sha256, u32, u64 } from "./support/bytes.js";
import { startLocalChain } from "./support/chain.js";
import { ConsoleSite } from "./support/console.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import {
  act,
  attach,
  choose,
  exported,
  item,
  openAccount,
  openTab,
  pick,
  review,
  sees,
  sign,
  stands,
  unfold,
} from "./support/treasury.js";
import { ethereumWallet, solanaWallet } from "./support/wallets.js";
import { startReceiver } from "./support/webhooks.js";

const GUIDE = await readFile(
  new URL("../../docs/guides/treasury-console.md", import.meta.url),
  "utf8",
);
const MINT = "TestToken2222222222222222222222222222222222";
const SYSTEM_PROGRAM = "11111111111111111111111111111111";
const SLOTS_TO_FINALITY = 40;
const PAYOUT_ROWS = 12;

const walletNamed = (name) => base58.encode(ed25519.getPublicKey(sha256(name)));
const STUDIO = walletNamed("studio");

/** Reads the code from its pixels, as a phone would. */
async function scan(svg) {
  const { data, side } = await svg.evaluate(async (element) => {
    const canvas = new OffscreenCanvas(400, 400);
    const context = canvas.getContext("2d");
    const image = new Image(canvas.width, canvas.height);
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(element))}`;
    await image.decode();
    context.fillStyle = getComputedStyle(element).backgroundColor;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    const pixels = context.getImageData(0, 0, canvas.width, canvas.height);
    return { data: pixels.data, side: canvas.width };
  });
  return jsQR(data, side, side)?.data;
}

/** A transfer as another application would hand it over. */
function transferInBase64(from, to, lamports, ...more) {
  const instruction = {
    programAddress: SYSTEM_PROGRAM,
    accounts: [
      { address: from, role: kit.AccountRole.WRITABLE_SIGNER },
      { address: to, role: kit.AccountRole.WRITABLE },
    ],
    data: Buffer.concat([u32(2), u64(lamports)]),
  };
  const lifetime = { blockhash: base58.encode(sha256("long ago")), lastValidBlockHeight: 0n };
  return kit.pipe(
    kit.createTransactionMessage({ version: 0 }),
    (message) => kit.setTransactionMessageFeePayer(from, message),
    (message) => kit.setTransactionMessageLifetimeUsingBlockhash(lifetime, message),
    (message) => kit.appendTransactionMessageInstructions([instruction, ...more], message),
    kit.compileTransaction,
    kit.getBase64EncodedWireTransaction,
  );
}

describe("a team's treasury in the console", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  const wallets = { finance: ethereumWallet(), ops: solanaWallet() };
  /** What was on anyone's screen whenever they clicked. */
  const screens = new Set();
  let chain, hooks, admin, finance, ops, vault, payment;

  const prompts = () => [admin.assertions, wallets.finance.prompts, wallets.ops.prompts];

  /** How often the passkey, the Ethereum wallet and the Solana wallet were asked meanwhile. */
  async function promptsDuring(work) {
    const earlier = prompts();
    await work();
    return prompts().map((count, at) => count - earlier[at]);
  }

  async function join(link, wallet) {
    const person = await site.visitor({ wallet });
    await person.page.exposeFunction("noteScreen", (text) => screens.add(text));
    await person.page.addInitScript(() =>
      addEventListener("click", () => globalThis.noteScreen(document.body.textContent), true),
    );
    await person.page.goto(link);
    await person.press(wallet ? `Join with ${wallet.name}` : "Create a passkey");
    await person.button("Log out").waitFor();
    return person;
  }

  /** From the open form, as the copy button gives it. */
  async function invite(name) {
    await admin.fill({ "Their name": name });
    await admin.press("Create an invitation link");
    await admin.dialog.getByLabel(`Invitation link for ${name}`).waitFor();
    await admin.press("Copy", admin.dialog);
    await sees(admin.dialog, "Copied");
    return admin.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Signs what is under review, and returns the number that the proposer is told. */
  async function submit(person) {
    const [heading] = await person.dialog.getByText(/transaction \d+:$/).allTextContents();
    await sign(person);
    return `treasury #${/(\d+):$/.exec(heading)[1]}`;
  }

  async function finalize(person, number) {
    await item(person, number)
      .locator(".heading")
      .getByText(/^(Sent|Landed)$/)
      .waitFor();
    await chain.call("local_advance", SLOTS_TO_FINALITY);
    await stands(person, number, "Landed");
  }

  async function tokensOf(owner) {
    const options = { encoding: "jsonParsed" };
    const { value } = await chain.call("getTokenAccountsByOwner", owner, { mint: MINT }, options);
    return value.map(({ account }) => account.data.parsed.info.tokenAmount.amount);
  }

  before(async () => {
    [chain, hooks] = await Promise.all([startLocalChain(), startReceiver()]);
    await site.start("--solana-rpc", chain.url, ...hooks.flags);
  });
  after(() => Promise.all([site.stop(), chain?.stop()]).then(() => hooks?.stop()));
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("is set up by a passkey, an Ethereum wallet and a Solana wallet", async () => {
    admin = await join(site.firstLink);
    await admin.button("New account").waitFor();
    await admin.checkAccessibility("story-welcome");
    await admin.press("New account");
    await admin.fill({ Name: "treasury" });
    await admin.dialog.getByText("Invite someone").click();
    finance = await join(await invite("finance"), wallets.finance);
    ops = await join(await invite("ops"), wallets.ops);
    await pick(admin, "finance");
    await pick(admin, "ops");
    await sees(admin.dialog, "Any 2 of the 3 voters can act together.");
    await admin.checkAccessibility("story-new-account");
    await admin.press("Create the account");
    await sees(admin.page, "Needs 2 approvals from among developer, finance and ops");
  });

  it("is funded at the address that it shows, copies and draws", async () => {
    await sees(admin.page, "This account needs some SOL");
    await admin.press("Receive");
    await admin.press("Copy", admin.dialog);
    await sees(admin.dialog, "Copied");
    vault = await admin.page.evaluate(() => navigator.clipboard.readText());
    assert.equal(await scan(admin.dialog.getByRole("img", { name: "QR code" })), vault);
    await admin.checkAccessibility("story-receive");
    await admin.closeDialog();

    // The local chain's faucet stands in for whoever sends the team its money.
    for (const [, words] of GUIDE.matchAll(/^\.\/quorate (chain airdrop .*) --data dev$/gm)) {
      await site.server.print(...words.split(" "), "--rpc", chain.url);
    }
    const balances = admin.page.getByRole("region", { name: "Balances" });
    await sees(balances, "25 SOL");
    await sees(balances, "5000 Token TestTo…222222");
    await admin.checkAccessibility("story-funded");
  });

  it("gives the token a symbol, by quorum", async () => {
    await admin.press("Name this token");
    await review(admin, { Symbol: "TEST" });
    await act(finance, await submit(admin), "Approve and execute");
    await sees(admin.page.getByRole("region", { name: "Balances" }), "5000 TEST");
  });

  it("takes one prompt to propose a Token-2022 payment to a new wallet", async () => {
    await openAccount(finance, "treasury");
    const reading = await promptsDuring(async () => {
      await finance.press("Pay");
      await choose(finance, "Asset", "TEST (5000 held)");
      await finance.fill({ Amount: "12.5", Address: STUDIO, Memo: "Invoice 2041" });
      await finance.checkAccessibility("story-pay");
      await review(finance);
      await sees(finance.dialog, `Not in the address book: ${STUDIO}`);
      await finance.checkAccessibility("story-review");
    });
    assert.deepEqual(reading, [0, 0, 0]);
    const signing = await promptsDuring(async () => {
      payment = await submit(finance);
    });
    assert.deepEqual(signing, [0, 1, 0]);
    await sees(item(finance, payment), "1 approved, 1 more needed");
  });

  it("tells the others, on any page and by webhook", async () => {
    await ops.open("People");
    await ops.page.getByRole("link", { name: "Overview 1 waiting for you" }).waitFor();
    await ops.page.waitForFunction(() => document.title.startsWith("(1) People"));
    const { data } = await hooks.next("proposal.waiting", ({ words }) => /12\.5 TEST/.test(words));
    assert.equal(data.account, "treasury");
    await ops.open("Overview");
    await sees(item(ops, payment), "proposed by finance");
    await sees(item(ops, payment), "finance approved");
    await ops.checkAccessibility("story-overview");
  });

  it("lands on the last approval, with one prompt", async () => {
    const asked = await promptsDuring(async () => {
      await ops.press("Approve and execute", item(ops, payment));
      const signed = ops.dialog.getByRole("region", { name: "What you sign" });
      await sees(signed, new RegExp(`12\\.5 TEST.*${STUDIO}`));
      const simulation = ops.dialog.getByRole("region", { name: "Simulation" });
      await sees(simulation, "From the node");
      await sees(simulation, "This account −12.5 TEST");
      await sees(simulation, "+12.5 TEST");
      assert.doesNotMatch(await ops.dialog.innerText(), /[0-9a-f]{40}|[{}]/);
      await ops.checkAccessibility("story-approve");
      await sign(ops);
    });
    assert.deepEqual(asked, [0, 0, 1]);
    await finalize(admin, payment);
    assert.deepEqual(await tokensOf(STUDIO), ["12500000"]);

    const { data } = await hooks.next("payment.landed");
    const entry = await unfold(admin, payment);
    await sees(entry, "Approved by finance and ops.");
    const explorer = entry.getByRole("link", { name: "View in the explorer" });
    assert.ok((await explorer.getAttribute("href")).includes(data.signature));
    await admin.checkAccessibility("story-landed");
  });

  it("names the payee", async () => {
    await admin.press("Name this payee");
    await review(admin, { Name: "Design studio" });
    await act(ops, await submit(admin), "Approve and execute");
    await sees(item(admin, payment), "Pay 12.5 TEST to Design studio");
    await openTab(admin, "Address book");
    await sees(admin.card("Payees"), STUDIO);
    await admin.checkAccessibility("story-book");
    await openTab(admin, "Activity");
  });

  it("refuses an ambiguous payout by its row, and pays a clear one on one decision", async () => {
    await finance.press("Payout");
    await choose(finance, "Asset", MINT);
    await attach(finance, `address;amount\n${STUDIO};1,250\n`);
    await finance.press("Review");
    await sees(finance.dialog.getByRole("alert"), /row 2/i);
    await finance.checkAccessibility("story-payout");
    await choose(finance, "Decimal mark", ",");
    await review(finance);
    await sees(finance.dialog, "Pay 1.25 TEST to Design studio");
    await finance.press("Back");
    await choose(finance, "Decimal mark", "Not stated");
    await attach(finance, /```text\n(.*?)```/s.exec(GUIDE)[1]);
    await review(finance);
    await sees(finance.dialog, "Pay 112.5 TEST in 2 payments");
    await finance.press("Back");

    const payees = Array.from({ length: PAYOUT_ROWS - 1 }, (_, at) => walletNamed(`writer ${at}`));
    const rows = ["Design studio;100", ...payees.map((payee, at) => `${payee};${at + 1},5`)];
    await attach(finance, `December\naddress;amount\n${rows.join("\n")}\n`);
    let payout;
    const asked = await promptsDuring(async () => {
      await review(finance);
      await sees(finance.dialog, `Pay 171.5 TEST in ${PAYOUT_ROWS} payments`);
      await finance.checkAccessibility("story-payout-review");
      payout = await submit(finance);
      await act(admin, payout, "Approve and execute");
    });
    assert.deepEqual(asked, [1, 1, 0]);
    await finalize(admin, payout);
    const entry = await unfold(admin, payout);
    await entry.getByRole("table").waitFor();
    assert.equal(await entry.getByRole("row").filter({ hasText: "Landed" }).count(), PAYOUT_ROWS);
    assert.equal(await admin.card("History").getByRole("article").count(), 4);
    assert.deepEqual(await tokensOf(payees.at(-1)), ["11500000"]);
    await admin.checkAccessibility("story-payout-landed");
  });

  it("imports a transaction that @solana/kit built, and calls no handover a payment", async () => {
    await finance.press("Import");
    const assignVault = {
      programAddress: SYSTEM_PROGRAM,
      accounts: [{ address: vault, role: kit.AccountRole.WRITABLE_SIGNER }],
      data: Buffer.concat([u32(1), base58.decode(STUDIO)]),
    };
    await review(finance, { Transaction: transferInBase64(vault, STUDIO, 1n, assignVault) });
    const signed = finance.dialog.getByRole("region", { name: "What you sign" });
    assert.equal(await signed.getByRole("heading").textContent(), "Run a Solana transaction");
    await sees(signed.locator(".warning"), STUDIO);
    await finance.checkAccessibility("story-import-warning");
    await finance.press("Back");

    await finance.fill({ Transaction: transferInBase64(vault, STUDIO, 2_000_000_000n) });
    await finance.checkAccessibility("story-import");
    await review(finance);
    await sees(finance.dialog, "Pay 2 SOL to Design studio");
    const imported = await submit(finance);
    await act(ops, imported, "Approve and execute");
    await finalize(finance, imported);
    assert.equal(Number(await chain.call("local_balance", STUDIO)), 2e9);
  });

  it("lets one person pay alone under a spending limit, and no more than it", async () => {
    await openTab(admin, "Policies");
    await admin.press("New policy");
    await choose(admin, "Asset", "TEST");
    await admin.fill({ "Up to": "50" });
    await pick(admin, "ops");
    await admin.checkAccessibility("story-policy-form");
    await review(admin);
    await sees(admin.dialog, "From the node: 50000000 base units are 50 TEST.");
    await admin.checkAccessibility("story-policy-review");
    await act(finance, await submit(admin), "Approve and execute");

    async function payAlone(amount) {
      await ops.press("Pay under policy 1");
      await choose(ops, "Payee", STUDIO);
      await review(ops, { Amount: amount });
      await ops.press("Sign", ops.dialog);
    }
    await openAccount(ops, "treasury", "Policies");
    const asked = await promptsDuring(async () => {
      await payAlone("30");
      await sees(ops.card("Policy 1"), "30 TEST spent in this period, 20 TEST left");
    });
    assert.deepEqual(asked, [0, 0, 1]);
    await finalize(finance, "treasury, policy 1 #1");
    await ops.checkAccessibility("story-policies");
    await payAlone("20.5");
    await sees(ops.dialog.getByRole("alert"), "policy 1 has too little left");
    await ops.closeDialog();
    assert.deepEqual(await tokensOf(STUDIO), ["142500000"]);
  });

  it("replaces one of its signers in one decision, also in the policy", async () => {
    await openTab(admin, "Settings");
    await admin.button("Replace ops").waitFor();
    await admin.checkAccessibility("story-settings");
    await admin.press("Replace ops");
    await admin.dialog.getByText("Invite someone").click();
    const legal = await join(await invite("legal"));
    await pick(admin, "legal");
    await admin.checkAccessibility("story-replace");
    const asked = await promptsDuring(async () => {
      await review(admin);
      await sees(admin.dialog, /passkey \S+ belongs to legal/);
      assert.doesNotMatch(await admin.dialog.innerText(), /[0-9a-f]{64}/);
      await admin.checkAccessibility("story-replace-review");
      await act(finance, await submit(admin), "Approve and execute");
    });
    assert.deepEqual(asked, [1, 1, 0]);
    await hooks.next("account.settings_changed", ({ words }) => /Remove the signer/.test(words));
    await sees(ops.page, "Needs 2 approvals from among developer, finance and legal");
    await sees(ops.card("Policy 1"), "Needs 1 approval from legal");
    assert.equal(await ops.button("Pay").count(), 0);

    await openAccount(legal, "treasury");
    await legal.press("Pay");
    await choose(legal, "Payee", STUDIO);
    await review(legal, { Amount: "1.25" });
    const theirs = await submit(legal);
    await item(finance, theirs).waitFor();
    await finance.checkAccessibility("story-account");
    await act(finance, theirs, "Approve and execute");
    await finalize(finance, theirs);
  });

  it("exports the whole history, with a line for each payment", async () => {
    const rows = await exported(finance, "Export as CSV");
    const payments = rows.filter(({ amount }) => amount !== "");
    assert.equal(payments.length, PAYOUT_ROWS + 4);
    assert.ok(payments.every((row) => row.outcome === "Landed" && row.transaction_id !== ""));
    const { amount, asset, payee, payee_address, memo, proposer, approved_by } = payments.at(-1);
    assert.deepEqual(
      [amount, asset, payee, payee_address, memo, proposer, approved_by],
      ["12.5", "TEST", "Design studio", STUDIO, "Invoice 2041", "finance", "finance, ops"],
    );
    assert.ok(rows.some(({ what }) => what === "Replace a signer and change a policy"));
    assert.ok(rows.some(({ what }) => what === "Name a payee"));
  });

  it("showed every label that the guide sets in bold", async () => {
    const labels = [...GUIDE.matchAll(/\*\*(.+?)\*\*/g)];
    const shown = [...screens].join("\n");
    assert.ok(labels.length > 0);
    assert.deepEqual(
      labels.map(([, label]) => label).filter((label) => !shown.includes(label)),
      [],
    );
  });
});
