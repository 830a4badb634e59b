// One story, in order: each step starts from where the one before it ended.
import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { after, afterEach, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58, hex } from "@scure/base";
import { sha256, u8, u32 } from "./support/bytes.js";
import { ConsoleSite } from "./support/console.js";
import { mintOnce } from "./support/mint-history.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import { exported, sees } from "./support/treasury.js";

const SDK = new URL("../../web/dist/browser/quorate.js", import.meta.url);
const MARKET = "SOL_USD";
const HOSTILE = "<img src=x onerror=alert(1)><b>rent</b>, due;=HYPERLINK(A1)";
const MAX_U64 = 2n ** 64n - 1n;
const PAGE_SIZE = 25;
const NEP_413_TAG = 2 ** 31 + 413;

const events = (person) => person.card("Events").getByRole("listitem");
const tokenOf = (person) => person.page.evaluate(() => sessionStorage.getItem("quorate-token"));

async function openMarket(person) {
  await person.open("Oracle");
  await person.page.getByRole("link", { name: MARKET }).click();
  await person.card("Sequences").waitFor();
}

async function search(person, filters) {
  const earlier = await person.card("Events").elementHandle();
  await person.fill({ Caller: "", Scope: "", Action: "", ...filters });
  await person.press("Search");
  await earlier.waitForElementState("hidden");
  await person.loaded("Audit");
}

describe("the console's pages for operators", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  let server, sdk, adminToken, keys, developer, guardian, auditor;

  async function invited(name, roles, markets = ["*"]) {
    const { invitation } = await server.call("/v1/people/invitations", { name, roles, markets });
    return site.join(new URL(`/#/join/${invitation}`, site.firstLink).href);
  }

  const status = async () => (await server.call(`/v1/markets/${MARKET}`)).status;

  const pauseWith = (token) =>
    fetch(`${server.url}/v1/markets/${MARKET}/pause`, {
      method: "POST",
      headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
      body: "{}",
    });

  async function executeMessage(message) {
    const client = new sdk.AccountClient({ serverUrl: server.url, token: adminToken });
    const secret = sha256("treasurer");
    const signer = { type: "NATIVE", public_key: hex.encode(ed25519.getPublicKey(secret)) };
    const { pubkey } = await server.run("key", "generate", `--label==${HOSTILE}`);
    await client.create({ name: "team", vault: pubkey, signers: [signer], threshold: 1 });
    const operation = { type: "sync", index: 1n, payload: sdk.Payload.of({ message }) };
    await client.signAndSend(sdk.AccountRequest.of("team", operation), [
      sdk.keyProver(signer, (digest) => ed25519.sign(digest, secret)),
    ]);
  }

  before(async () => {
    await site.start();
    server = site.server;
    sdk = await import(SDK);
    adminToken = (await readFile(server.file("data/admin.token"), "utf8")).trim();
    keys = (await server.call("/v1/signer-sets/1")).pubkeys;
    await server.call("/v1/markets", {
      market_id: MARKET,
      signer_set_id: 1,
      epoch_window_ms: 3_600_000,
    });
    await server.call(`/v1/markets/${MARKET}/activate`, {});
    developer = await site.join(site.firstLink);
    guardian = await invited("grace", ["guardian"], [MARKET]);
    auditor = await invited("audrey", ["auditor"]);
  });
  after(() => site.stop());
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("fills in an epoch's quorum, and shows a rotation and an amendment that wait", async () => {
    const content = server.file("forecast.json");
    const explanations = [{ kind: "note", text: "volume rose" }];
    const items = [
      { market_id: MARKET, outcome_id: "UP", p: 0.62, model_id: "trend", explanations },
      { market_id: MARKET, outcome_id: "<B>DOWN</B>", p: 0.38 },
    ];
    await writeFile(content, JSON.stringify({ items }));
    await server.run("publish", content);
    const delay_ms = 86_400_000;
    const added = hex.encode(ed25519.getPublicKey(sha256("a new signer")));
    await server.call("/v1/signer-sets", { signer_set_id: 2, pubkeys: keys, min_signatures: 3 });
    await server.call(`/v1/markets/${MARKET}/rotation`, { signer_set_id: 2, delay_ms });
    await server.call("/v1/signer-sets/2/amendment", {
      add_pubkeys: [added],
      min_signatures: 3,
      delay_ms,
    });

    await developer.open("Oracle");
    await sees(developer.page, "An amendment waits for its timelock");
    await developer.checkAccessibility("oracle");
    await openMarket(developer);
    await sees(developer.card("Signers"), "The rotation to set 2 waits for its timelock");
    await developer.checkAccessibility("market");
    await developer.card("Recent epochs").getByRole("link").click();
    for (const text of ["which is enough", /^signed$/, "62%", "<B>DOWN</B>"]) {
      await sees(developer.card("Updates"), text);
    }
    await developer.checkAccessibility("epoch");
  });

  it("shows nested governors, and exact amounts against their limits", async () => {
    await developer.open("Minting");
    await sees(developer.page, "No token has governors yet");
    await mintOnce(server, { amount: MAX_U64 / 3n, limit: MAX_U64 });

    const token = developer.card("Token 1");
    await sees(token, "6,148,914,691,236,517,205 of 18,446,744,073,709,551,615 minted");
    await sees(developer.card("Recent blocks"), "Minted 6,148,914,691,236,517,205");
    assert.deepEqual(await token.locator(".quorum strong").allInnerTexts(), [
      ...["Needs all of these", "Needs any 1 of these"],
      ...["Needs all of these", "Needs any 1 of these"],
    ]);
    assert.equal(await token.getByRole("meter").count(), 2);
    await developer.checkAccessibility("minting");
  });

  it("pauses a market only once its guardian has confirmed", async () => {
    await openMarket(guardian);
    await guardian.press("Pause market…");
    await guardian.dialog.waitFor();
    await guardian.checkAccessibility("pause");
    await guardian.closeDialog();
    assert.equal(await status(), "ACTIVE");

    await guardian.press("Pause market…");
    await guardian.press(`Pause ${MARKET}`, guardian.dialog);
    await sees(guardian.card("Market"), "Only this market's authority can resume it.");
    assert.equal(await status(), "PAUSED");
  });

  it("lets the authority resume it", async () => {
    await openMarket(developer);
    await developer.press("Resume market…");
    await developer.press(`Resume ${MARKET}`, developer.dialog);
    await developer.button("Pause market…").waitFor();
    assert.equal(await status(), "ACTIVE");
  });

  it("offers an auditor no control, and refuses its token a pause", async () => {
    for (const open of [
      () => auditor.open("Minting"),
      () => auditor.open("Fleet and keys"),
      () => auditor.open("Oracle"),
      () => openMarket(auditor),
    ]) {
      await open();
      assert.equal(await auditor.page.locator("main :is(button, input, select)").count(), 0);
    }
    assert.equal(await auditor.page.getByRole("link", { name: "Try signing" }).count(), 0);

    const reply = await pauseWith(await tokenOf(auditor));
    assert.equal(reply.status, 403);
    assert.equal(await status(), "ACTIVE");
  });

  it("lets the auditor find the pause and an account's execution, as text", async () => {
    await executeMessage(HOSTILE);
    await auditor.open("Audit");
    await auditor.page.getByText("Search the log").click();
    await search(auditor, { Action: "market.pause", Caller: "grace" });
    assert.equal(await events(auditor).count(), 1);
    await sees(events(auditor), `grace paused market ${MARKET}`);

    await search(auditor, { Action: "account.operate" });
    const execution = events(auditor).filter({ hasText: /now executed/i });
    await execution.locator("summary").click();
    await sees(execution.getByRole("definition"), HOSTILE);
    assert.equal(await auditor.page.locator("main :is(img, b)").count(), 0);

    await auditor.press("Verify the log");
    await sees(auditor.card("Integrity"), /The chain of \d+ rows is whole/);
    await auditor.page.getByText("More filters").click();
    await auditor.checkAccessibility("audit-event");
  });

  it("pages through a search, and exports all of it for a spreadsheet", async () => {
    const request = { market_id: MARKET, bundle_hash: "5a".repeat(32), signer_set_id: 1 };
    const epochs = Array.from({ length: PAGE_SIZE + 2 }, (_, at) => MAX_U64 - BigInt(at));
    for (const epoch of epochs) {
      await server.call("/v1/sign", { ...request, epoch_id: String(epoch) });
    }
    const { rows: logged } = await server.call("/v1/audit?action=sign&limit=1000");
    await search(auditor, { Action: "sign" });
    assert.equal(await events(auditor).count(), PAGE_SIZE);
    await auditor.press("Next");
    await sees(auditor.card("Events"), "Page 2");
    await auditor.loaded("Audit");
    assert.ok((await events(auditor).first().textContent()).includes(logged[PAGE_SIZE].hash));

    const signatures = await exported(auditor, "Export all as CSV");
    assert.deepEqual(
      signatures.map((row) => row.hash),
      logged.map((row) => row.hash),
    );
    assert.equal(signatures.at(0).epoch_id, `'${epochs.at(-1)}`);

    await search(auditor, {});
    const rows = await exported(auditor, "Export all as CSV");
    assert.ok(rows.some((row) => row.caller === "audrey" && row.result === "failure"));
    assert.ok(rows.some((row) => row.detail.includes(HOSTILE.replace(";=", ";'="))));
    const formulas = rows.flatMap(Object.values).filter((cell) => /(^|;)\s*[=+\-@]/.test(cell));
    assert.deepEqual(formulas, []);
    await auditor.checkAccessibility("audit");
  });

  it("starts an auditor of one market on that market's events", async () => {
    const narrow = await invited("nora", ["auditor"], [MARKET]);
    await narrow.open("Audit");
    await events(narrow).first().waitFor();
    const summaries = await events(narrow).locator("summary").allInnerTexts();
    assert.equal(summaries.filter((text) => text.includes(MARKET)).length, PAGE_SIZE);
  });

  it("lists the server's keys", async () => {
    await developer.open("Fleet and keys");
    await sees(developer.card("This server's keys"), keys[0]);
    assert.equal(await developer.page.locator("main :is(img, b)").count(), 0);
    await developer.checkAccessibility("keys");
  });

  it("signs a NEP-413 message with a passkey's share, as noble-curves verifies", async () => {
    const { page } = developer;
    await page.getByRole("link", { name: "Try signing" }).click();
    await developer.button("Get a key").waitFor();
    await developer.checkAccessibility("enrol");
    await developer.press("Get a key");
    await developer.fill({ Message: HOSTILE });
    await developer.press("Sign with the passkey");
    const shown = (name) => page.locator(`dt:text-is("${name}") + dd`).innerText();
    const sized = (text) => [u32(Buffer.byteLength(text)), text];

    const digest = sha256(
      u32(NEP_413_TAG),
      ...sized(HOSTILE),
      Buffer.from(await shown("Nonce"), "base64"),
      ...sized(await shown("Recipient")),
      u8(0),
    );
    const key = base58.decode((await shown("Public key")).replace("ed25519:", ""));
    assert.ok(ed25519.verify(Buffer.from(await shown("Signature"), "base64"), digest, key));
    assert.equal(await shown("Signed"), HOSTILE);
    await developer.checkAccessibility("signing");
  });
});
