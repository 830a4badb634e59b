import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { PublicKey } from "@near-js/crypto";
import { chromium } from "playwright-core";
import { addAuthenticator } from "./support/authenticator.js";
import { sha256 } from "./support/bytes.js";
import { CHROMIUM, NEEDS_BROWSER } from "./support/tools.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const RAN = "The blocks have run.";

/** Runs a guide's bash blocks as if in a clone. What they start lasts until the test ends. */
async function follow(guide, test) {
  const folder = await mkdtemp(join(tmpdir(), "quorate-guide-"));
  for (const name of ["quorate", "web"]) {
    await symlink(join(ROOT, name), join(folder, name));
  }
  const script = [
    "trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT",
    ...[...guide.matchAll(/^```bash\n(.*?)^```/gms)].map(([, block]) => block),
    `printf '\\n${RAN}\\n'; read -r`,
  ].join("\n");
  const shell = spawn("bash", ["-euo", "pipefail", "-c", script], { cwd: folder });
  const closed = once(shell, "close");
  test.after(async () => {
    shell.stdin.destroy();
    await closed;
    await rm(folder, { recursive: true });
  });
  let log = "";
  shell.stderr.on("data", (chunk) => {
    log += chunk;
  });
  for await (const line of createInterface(shell.stdout)) {
    if (line === RAN) {
      return;
    }
  }
  assert.fail(`the guide stopped:\n${log}`);
}

/** NEP-413's digest of a message with no callback. */
function digestOf(message, nonce, recipient) {
  const u32 = (number) => Buffer.from(Uint32Array.of(number).buffer);
  const text = (ascii) => Buffer.concat([u32(ascii.length), Buffer.from(ascii)]);
  const tag = u32(2 ** 31 + 413);
  return sha256(Buffer.concat([tag, text(message), nonce, text(recipient), Buffer.of(0)]));
}

describe("the wallet guide", NEEDS_BROWSER, () => {
  it("makes a key in its page, and a signature that @near-js accepts", async (t) => {
    const guide = await readFile(join(ROOT, "docs/guides/wallet.md"), "utf8");
    await follow(guide, t);
    const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
    t.after(() => browser.close());
    const page = await browser.newPage();
    await addAuthenticator(page);
    await page.goto(/^Open `(.*?)`/m.exec(guide)[1]);
    const result = page.locator("#result");
    async function press(name) {
      await result.evaluate((element) => element.replaceChildren());
      await page.getByRole("button", { name }).click();
      return JSON.parse(await result.filter({ hasText: /./ }).textContent());
    }

    const enrolled = await press("Make a key");
    assert.match(enrolled.made ?? enrolled, /^ed25519:/);

    const sent = page.waitForRequest((r) => r.method() === "POST" && r.url().endsWith("authorize"));
    const { signature } = await press("Sign a message");
    const { nonce } = (await sent).postDataJSON().signingPayload;
    const digest = digestOf("Hello", Buffer.from(nonce, "base64"), "example.testnet");
    assert.ok(PublicKey.from(enrolled.made).verify(digest, Buffer.from(signature, "base64")));
  });
});
