// One story, in order: a payment that cannot be made, then one that expires, lands and is repeated,
// and a payout of which a part expires.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58 } from "@scure/base";
import { getProgramDerivedAddress } from "@solana/kit";
import { sha256 } from "./support/bytes.js";
import { startLocalChain } from "./support/chain.js";
import { ConsoleSite } from "./support/console.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import {
  act,
  attach,
  choose,
  createAccount,
  item,
  review,
  sees,
  sign,
  stands,
  unfold,
} from "./support/treasury.js";

const walletNamed = (name) => base58.encode(ed25519.getPublicKey(sha256(name)));
const PAYEE = walletNamed("payee");
const [PROGRAMS_ADDRESS] = await getProgramDerivedAddress({ programAddress: PAYEE, seeds: [] });
const [FIRST, PAYOUT] = ["treasury #1", "treasury #2"];

describe("payments in the console", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  let chain, owner, vault;

  const paid = async (payee = PAYEE) => Number(await chain.call("local_balance", payee));

  before(async () => {
    chain = await startLocalChain();
    await site.start("--solana-rpc", chain.url);
    owner = await site.join(site.firstLink);
    await createAccount(owner, "treasury");
    vault = (await site.server.call("/v1/accounts/treasury")).vault_address;
  });
  after(() => Promise.all([site.stop(), chain?.stop()]));
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("refuses a draft that pays another amount than was typed", async () => {
    await owner.page.route("**/drafts", async (route) => {
      const postData = route.request().postData().replace('"amount":"2"', '"amount":"3"');
      await route.fulfill({ response: await route.fetch({ postData }) });
    });
    await owner.press("Pay");
    await owner.fill({ Address: PAYEE, Amount: "2" });
    await owner.press("Review");
    await sees(owner.dialog.getByRole("alert"), /draft/);
    assert.equal(await owner.button("Sign").count(), 0);
    await owner.page.unrouteAll({ behavior: "wait" });
  });

  it("offers to pay a program's address only once that has been refused", async () => {
    const consent = owner.dialog.getByLabel("Pay a program's address all the same");
    assert.equal(await consent.count(), 0);
    await owner.fill({ Address: PROGRAMS_ADDRESS });
    await owner.press("Review");
    await consent.waitFor();
    await owner.checkAccessibility("payment-program");
    await consent.check();
    await review(owner);
    await sees(owner.dialog.locator(".warning"), "is not a wallet");
    await owner.closeDialog();
  });

  it("says why a payment would fail, and keeps its approval", async () => {
    await owner.press("Pay");
    await review(owner, { Address: PAYEE, Amount: "2" });
    await sees(owner.dialog, "It would fail");
    await owner.dialog.getByLabel("Approve and execute it now").uncheck();
    await sign(owner);
    await owner.press("Approve and execute", item(owner, FIRST));
    await owner.press("Sign");
    await sees(owner.dialog, "Your approval counts, but the transaction has not run");
    await sees(owner.dialog, "holds no SOL");
    await owner.checkAccessibility("payment-not-executed");
    await owner.closeDialog();
    await stands(owner, FIRST, "Ready to execute");
  });

  it("says so when the node is away, and still lets its signers read and sign", async () => {
    await chain.call("local_addFault", { kind: "fail", with: "http503" });
    await owner.press("Execute", item(owner, FIRST));
    await sees(owner.dialog, "It could not be simulated");
    await sees(owner.dialog, `Pay 2 SOL to ${PAYEE}`);
    await owner.button("Sign").waitFor();
    await owner.closeDialog();
    await owner.page.getByRole("region", { name: "Balances" }).getByRole("alert").waitFor();
    await chain.call("local_clearFaults");
  });

  it("shows one that the node dropped as expired, to run again or to cancel", async () => {
    await chain.call("requestAirdrop", vault, 10e9);
    await chain.call("local_addFault", { kind: "drop" });
    await act(owner, FIRST, "Execute");
    await chain.call("local_advance", 190);
    await sees(item(owner, FIRST), "nothing was paid");
    await owner.button("Vote to cancel", item(owner, FIRST)).waitFor();
    await owner.checkAccessibility("payment-expired");
    assert.equal(await paid(), 0);
  });

  it("pays it on a new signature, and not again when it is viewed", async () => {
    await chain.call("local_clearFaults");
    await act(owner, FIRST, "Run again");
    await chain.call("local_advance", 40);
    await stands(owner, FIRST, "Landed");
    await chain.call("local_addFault", { kind: "forget" });
    await chain.call("local_advance", 500);
    await owner.press("Show what was signed", await unfold(owner, FIRST));
    await sees(owner.dialog, "has landed on the chain");
    await owner.closeDialog();
    await chain.call("local_advance", 2);
    await chain.call("local_clearFaults");
    assert.equal(await paid(), 2e9);
  });

  it("warns of a repeat before any prompt, and goes back to the form as it was", async () => {
    await owner.press("Pay");
    await review(owner, { Address: PAYEE, Amount: "2", Memo: "second try" });
    await sees(owner.dialog, "This repeats transaction 1, which was paid");
    await owner.checkAccessibility("payment-repeated");
    await owner.press("Back");
    assert.equal(await owner.dialog.getByLabel("Memo").inputValue(), "second try");
    await owner.closeDialog();
  });

  it("says the same at the command line", async () => {
    const listing = await site.server.print("account", "transactions", "treasury");
    assert.match(listing, /LANDED/);
    const { state, status } = await site.server.run("account", "execution", "treasury", "1");
    assert.deepEqual([state, status], ["LANDED", "LANDED"]);
  });

  it("runs again the parts of a payout that expired, and pays each row once", async () => {
    const payees = Array.from({ length: 40 }, (_, at) => walletNamed(`payee ${at}`));
    await chain.call("local_addFault", { kind: "drop" });
    await owner.press("Payout");
    await choose(owner, "Asset", "SOL");
    await attach(owner, `address,amount\n${payees.map((payee) => `${payee},0.01`).join("\n")}`);
    await review(owner);
    await sign(owner);
    await stands(owner, PAYOUT, "Sent");
    await chain.call("local_advance", 190);
    await stands(owner, PAYOUT, "Expired");
    await chain.call("local_clearFaults");

    await item(owner, PAYOUT).getByText("Run or cancel one part").click();
    await owner.button("Run again", item(owner, PAYOUT)).first().click();
    await sign(owner);
    await chain.call("local_advance", 40);
    await stands(owner, PAYOUT, "Partly paid");
    await sees(item(owner, PAYOUT), /Landed: \d+ payments\. Expired: \d+ payments\./);
    assert.deepEqual([await paid(payees[0]), await paid(payees.at(-1))], [1e7, 0]);
    await owner.checkAccessibility("payout-partly-paid");

    await act(owner, PAYOUT, "Run what expired again");
    await stands(owner, PAYOUT, "Being sent");
    await chain.call("local_advance", 40);
    await stands(owner, PAYOUT, "Landed");
    assert.deepEqual(new Set(await Promise.all(payees.map(paid))), new Set([1e7]));
  });
});
