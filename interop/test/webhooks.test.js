// The built program's deliveries, judged by the standard's own package.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { quorate, startDevServer } from "./support/quorate.js";
import { startReceiver } from "./support/webhooks.js";

const PAGE = new URL("../../docs/operations/webhooks.md", import.meta.url);

async function example(language) {
  const page = await readFile(PAGE, "utf8");
  return new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "ms").exec(page)[1];
}

describe("webhooks", () => {
  it("verify at each try, with any text, and have the fields that the manual shows", async (t) => {
    const ids = [];
    const hooks = await startReceiver({ statusFor: (_, id) => (ids.push(id) === 1 ? 503 : 200) });
    t.after(hooks.stop);
    const server = await startDevServer(...hooks.flags);
    t.after(server.stop);
    const sdk = await import("../../web/dist/browser/quorate.js");
    const { secretKey, publicKey } = ed25519.keygen();
    const signer = { type: "NATIVE", public_key: Buffer.from(publicKey).toString("hex") };
    const token = (await readFile(server.file("data/admin.token"), "utf8")).trim();
    const client = new sdk.AccountClient({ serverUrl: server.url, token });
    await client.create({ name: "treasury", signers: [signer], threshold: 1 });
    const memo = {
      program: "MemoSq4gqABAXKb96qnH8TysNcWxMyWCqXgDLGmfcHr",
      accounts: [],
      data: Buffer.from("Café 請求書 🧾").toString("hex"),
    };
    const payload = sdk.Payload.of({ solana: [{ instruction: memo }] });

    await client.signAndSend(
      sdk.AccountRequest.of("treasury", { type: "propose", index: 1, payload, approve: false }),
      [sdk.keyProver(signer, (digest) => ed25519.sign(digest, secretKey))],
    );

    const event = await hooks.next("proposal.waiting");
    assert.deepEqual(ids, [ids[0], ids[0]]);
    assert.match(event.data.words.join(), /Café 請求書 🧾/);
    assert.equal(event.data.url, `http://localhost:${new URL(server.url).port}/#/approvals`);
    const shown = JSON.parse(await example("json"));
    assert.deepEqual(Object.keys(event), Object.keys(shown));
    assert.deepEqual(Object.keys(event.data), Object.keys(shown.data));
  });

  it("reach the manual's receiver, with a secret that the program made", async (t) => {
    const folder = await mkdtemp(join(tmpdir(), "quorate-webhooks-"));
    t.after(() => rm(folder, { recursive: true }));
    const secret = join(folder, "ledger.secret");
    await quorate("webhook", "secret", "--out", secret);
    await assert.rejects(quorate("webhook", "secret", "--out", secret), /already exists/);
    await symlink(new URL("../node_modules", import.meta.url), join(folder, "node_modules"));
    await writeFile(join(folder, "receiver.mjs"), await example("js"));
    const receiver = spawn(process.execPath, ["receiver.mjs"], { cwd: folder, env: { PORT: 0 } });
    t.after(() => receiver.kill());
    const output = createInterface(receiver.stdout);
    const nextLine = async () =>
      (await once(output, "line", { signal: AbortSignal.timeout(120_000) }))[0];
    const [url] = /http:\S+/.exec(await nextLine());
    const server = await startDevServer("--webhook", url, "--webhook-secret-file", secret);
    t.after(server.stop);

    const [line] = await Promise.all([nextLine(), server.run("market", "pause", "BTC_USD")]);

    assert.ok((await readFile(PAGE, "utf8")).includes(`The receiver prints \`${line}\``), line);
    assert.equal((await fetch(url, { method: "POST", body: "{}" })).status, 400);
  });
});
