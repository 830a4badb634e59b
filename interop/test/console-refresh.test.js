// What a form does when something changes, or an answer arrives, behind the person's back.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { hex } from "@scure/base";
import { sha256 } from "./support/bytes.js";
import { startLocalChain } from "./support/chain.js";
import { ConsoleSite } from "./support/console.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import { openAccount, review, sees } from "./support/treasury.js";

const nativeSigner = (secret) => ({
  type: "NATIVE",
  public_key: hex.encode(ed25519.getPublicKey(secret)),
});

it("does not undo a change that ran under an open form", NEEDS_BROWSER, async (test) => {
  const site = new ConsoleSite();
  test.after(() => site.stop());
  await site.start();
  const developer = await site.join(site.firstLink);
  const sdk = await import("../../web/dist/sdk/index.js");
  const token = (await readFile(site.server.file("data/admin.token"), "utf8")).trim();
  const options = { serverUrl: site.server.url, token };
  const client = new sdk.AccountClient(options);
  const people = await new sdk.PeopleClient(options).list(token);
  const secrets = ["program", "cold"].map((each) => sha256(each));
  const [program, cold] = secrets.map(nativeSigner);
  const signers = [program, cold, people.find(({ name }) => name === "developer").signer];
  const book = [{ kind: "SIGNER", key: cold.public_key, name: "cold" }];
  await client.create({ name: "bills", signers, threshold: 1, book });
  const provers = secrets.map((secret) =>
    sdk.keyProver(nativeSigner(secret), (digest) => ed25519.sign(digest, secret)),
  );
  function change(index, settings) {
    const operation = { type: "sync", index, payload: sdk.Payload.of({ settings }) };
    return client.signAndSend(sdk.AccountRequest.of("bills", operation), provers);
  }

  await openAccount(developer, "bills", "Settings");
  await developer.press("Remove cold");
  await developer.dialog.waitFor();
  await change(1, [{ set_threshold: 2 }]);
  await sees(developer.page, /^Needs 2 approvals$/);
  await review(developer);

  const title = await developer.dialog.locator(".headline").textContent();
  assert.equal(title, "Remove a signer");
  await developer.closeDialog();

  await developer.press("Permissions of cold");
  await developer.dialog.waitFor();
  const demoted = { ...cold, permissions: ["INITIATE"] };
  await change(2, [{ remove_signer: cold.public_key }, { add_signer: demoted }]);
  await sees(developer.card("Signers"), /^Proposer · /);
  assert.ok(await developer.dialog.getByRole("radio", { name: /^Proposer/ }).isChecked());
  assert.deepEqual(site.problems, []);
});

it(
  "keeps a limit's unit, and shows an error that outlives its dialog",
  NEEDS_BROWSER,
  async (test) => {
    const chain = await startLocalChain();
    const site = new ConsoleSite();
    test.after(async () => {
      await site.stop();
      await chain.stop();
    });
    await site.start("--solana-rpc", chain.url);
    const developer = await site.join(site.firstLink);
    const sdk = await import("../../web/dist/sdk/index.js");
    const token = (await readFile(site.server.file("data/admin.token"), "utf8")).trim();
    const options = { serverUrl: site.server.url, token };
    const client = new sdk.AccountClient(options);
    const secret = sha256("program");
    const signers = [
      nativeSigner(secret),
      (await new sdk.PeopleClient(options).list(token))[0].signer,
    ];
    const { vault_address } = await client.create({ name: "bills", signers, threshold: 1 });
    const mint = "TestToken1111111111111111111111111111111111";
    const terms = {
      spending_limit: { mint, amount: 50, period_seconds: 86_400 },
      signers,
      threshold: 1,
    };
    const payload = sdk.Payload.of({ settings: [{ create_policy: terms }] });
    await client.signAndSend(sdk.AccountRequest.of("bills", { type: "sync", index: 1, payload }), [
      sdk.keyProver(signers[0], (digest) => ed25519.sign(digest, secret)),
    ]);

    await openAccount(developer, "bills", "Policies");
    await developer.press("Change policy 1");
    await developer.dialog.waitFor();
    await chain.call("local_airdropTokens", vault_address, mint, 1);
    await sees(developer.page, /spend up to 0\.00/i);
    await review(developer, { "Up to": "60" });
    await sees(developer.dialog, /spend up to 60 base units/);

    const held = new Promise((resolve) => developer.page.route("**/operations", resolve));
    await developer.press("Sign", developer.dialog);
    const route = await held;
    await developer.closeDialog();
    await route.abort();
    await sees(developer.dialog, /may have been executed/);
    assert.deepEqual(site.problems, []);
  },
);
