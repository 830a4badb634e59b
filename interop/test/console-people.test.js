// People and their wallets. One story, in order: each step starts where the one before it ended.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { createSiweMessage, parseSiweMessage } from "viem/siwe";
import { ConsoleSite } from "./support/console.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import { ethereumWallet, solanaWallet } from "./support/wallets.js";

const rowOf = (person, card, name) =>
  person
    .card(card)
    .getByRole("listitem")
    .filter({ has: person.page.getByText(name, { exact: true }) });

const refusal = (person, text) => person.page.getByRole("alert").getByText(text).waitFor();

async function logOut(person) {
  await person.press("Log out");
  await person.loaded("Quorate");
}

describe("people in the console", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  const ethereum = ethereumWallet();
  const unused = ethereumWallet({ name: "Another Ethereum wallet" });
  const ledger = solanaWallet({ ledger: "v1" });
  const linked = solanaWallet({ ledger: "v0" });
  let admin, finance, ops, sdk, host;

  before(async () => {
    await site.start();
    sdk = await import("../../web/dist/sdk/index.js");
    host = new URL(site.firstLink).host;
    admin = await site.join(site.firstLink, { wallet: linked });
  });
  after(() => site.stop());
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("joins with an Ethereum wallet, which signs one text that is valid under EIP-4361", async () => {
    const link = await admin.invite("finance", "Admin");
    finance = await site.visitor({ wallets: [ethereum, unused] });
    await finance.page.goto(link);
    await finance.page.getByText("Admin, for everything").waitFor();
    await finance.checkAccessibility("join");
    ethereum.declines = true;
    await finance.press(`Join with ${ethereum.name}`);
    await refusal(finance, "The wallet declined: User rejected");
    ethereum.declines = false;

    await finance.press(`Join with ${ethereum.name}`);

    await finance.button("Log out").waitFor();
    assert.equal(ethereum.prompts, 2);
    const text = ethereum.shown[1];
    const fields = parseSiweMessage(text);
    assert.equal(createSiweMessage(fields), text);
    assert.deepEqual(
      [fields.domain, fields.address, fields.chainId, fields.statement],
      [host, ethereum.address, 0x2105, "Join Quorate as finance. This moves no funds."],
    );
  });

  it("joins with a Ledger, and logs in again with either wallet", async () => {
    ops = await site.join(await admin.invite("ops"), { wallet: ledger, with: "wallet" });
    await logOut(ops);
    await ops.checkAccessibility("log-in");
    await ops.logIn();
    assert.equal(ledger.prompts, 2);
    assert.ok(
      ledger.shown[1].startsWith(`${host} wants you to sign in with your Solana account:\n`),
    );

    await logOut(finance);
    await finance.press(`Log in with ${unused.name}`);
    await refusal(finance, `wallet ${unused.address} is unknown here`);
    await finance.logIn(ethereum);
  });

  it("logs in through the SDK with each envelope that @solana/kit or a Ledger makes", async () => {
    const serverUrl = new URL(site.firstLink).origin;
    const people = new sdk.PeopleClient({ serverUrl });
    for (const form of ["bare", "compact", "v0"]) {
      const wallet = solanaWallet({ ledger: form });
      const key = {
        chain: "solana",
        address: wallet.address,
        signText: (text) => wallet.signText(text),
      };
      const { link } = await site.server.run(
        "caller",
        "invite",
        form,
        "--preset",
        "viewer",
        "--all-scopes",
      );
      await people.joinWith(link.split("/").at(-1), key);
      const { name, roles } = await people.identity(await people.logInWith(key));
      assert.deepEqual([name, roles], [form, ["reader"]]);
    }
  });

  it("links a wallet with the passkey's consent, and logs in with it", async () => {
    const before = admin.assertions;
    await admin.linkWallet(linked);
    assert.deepEqual([linked.prompts, admin.assertions], [1, before + 1]);

    await logOut(admin);
    await admin.logIn(linked);
    await rowOf(admin, "Joined", "developer (you)").getByText("Passkey · Solana wallet").waitFor();
  });

  it("tells when one person would hold two votes", async () => {
    const token = await admin.page.evaluate(() => sessionStorage.getItem("quorate-token"));
    const directory = await new sdk.PeopleClient({ serverUrl: site.server.url }).directory(token);
    const [passkey] = directory.find(({ name }) => name === "developer").keys;
    const twice = (wallet) => sdk.peopleWithSeveralVotes(directory, [passkey.signer, wallet]);

    assert.deepEqual(twice(linked.signer), ["developer"]);
    assert.deepEqual(twice({ ...linked.signer, type: "ED25519_EXTERNAL" }), ["developer"]);
    assert.deepEqual(twice({ ...linked.signer, permissions: ["EXECUTE"] }), []);
    assert.deepEqual(twice(ledger.signer), []);

    const { pubkey } = await site.server.run("key", "generate");
    const signers = [passkey.signer, ledger.signer];
    await site.server.call("/v1/accounts", {
      name: "treasury",
      vault: pubkey,
      signers,
      threshold: 2,
    });
  });

  it("lists an invitation until its maker withdraws it", async () => {
    const link = await admin.invite("auditor", "Auditor", "BTC_USD");
    await rowOf(admin, "Invited", "auditor").getByText("Auditor, for market BTC_USD").waitFor();
    await admin.page.reload();
    await rowOf(admin, "Joined", "ops").getByRole("link", { name: "treasury" }).waitFor();
    await admin.checkAccessibility("people");
    await admin.press("Invite someone");
    await admin.dialog.getByRole("radio", { name: /^Member/ }).waitFor();
    await admin.checkAccessibility("invite");
    await admin.closeDialog();
    await finance.open("People");
    await rowOf(finance, "Invited", "auditor").waitFor();
    assert.equal(await finance.button("Withdraw the invitation of auditor").count(), 0);

    await admin.press("Withdraw the invitation of auditor");

    await admin.card("Invited").waitFor({ state: "detached" });
    const late = await site.visitor();
    await late.page.goto(link);
    await refusal(late, "unknown, spent or expired");
    await late.page.close();
  });

  it("revokes a person, and says which account still has them as a signer", async () => {
    await ops.open("People");
    assert.equal(await ops.page.getByRole("button", { name: /Invite|Revoke/ }).count(), 0);
    await rowOf(finance, "Joined", "developer").getByText("Admin with further roles").waitFor();
    assert.equal(await finance.button("Revoke developer").count(), 0);
    await finance.press("Revoke ops");
    const account = finance.dialog.getByRole("link", { name: "treasury" });
    assert.equal(await account.getAttribute("href"), "#/accounts/treasury/settings");
    await finance.checkAccessibility("revoke");

    await finance.press("Revoke for good");

    await rowOf(finance, "Revoked", "ops").getByText("Still a signer").waitFor();
    await ops.press(`Log in with ${ledger.name}`);
    await refusal(ops, "has been revoked");
  });

  it("unlinks a wallet, which logs out", async () => {
    await admin.page.getByRole("button", { name: "Unlink Solana wallet" }).click();
    await admin.checkAccessibility("unlink");
    await admin.press("Confirm with your passkey");

    await admin.press(`Log in with ${linked.name}`);
    await refusal(admin, "is unknown here");
    await admin.logIn();
  });

  it("lets a revoked person bring their passkey to a new name", async () => {
    await site.server.run("caller", "revoke", "developer");
    await admin.page.goto(await finance.invite("founder"));
    await admin.page.getByText("Help with passkeys").click();

    await admin.press("Use my earlier passkey");

    await admin.open("People");
    await rowOf(admin, "Joined", "founder (you)").getByRole("link", { name: "treasury" }).waitFor();
  });
});
