// A webhook's receiver on loopback, which believes only what the standard's own package verifies.
import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";

/**
 * The caller must `stop` it, which throws if any delivery failed to verify.
 * `statusFor(event, id)` chooses each answer. Only an event answered with 200 is kept.
 */
export async function startReceiver({ statusFor = () => 200 } = {}) {
  const folder = await mkdtemp(join(tmpdir(), "quorate-webhooks-"));
  const secretFile = join(folder, "webhook.secret");
  const secret = `whsec_${randomBytes(32).toString("base64")}`;
  await writeFile(secretFile, `${secret}\n`);
  const byId = new Map();
  const taken = new Set();
  const faults = [];
  const arrivals = new EventEmitter();

  async function statusOf(request) {
    const event = new Webhook(secret).verify(await buffer(request), request.headers);
    const id = request.headers["webhook-id"];
    const status = statusFor(event, id);
    if (status === 200 && !byId.has(id)) {
      byId.set(id, event);
    }
    return status;
  }

  const server = createServer(async (request, response) => {
    try {
      response.writeHead(await statusOf(request)).end();
    } catch (error) {
      faults.push(error);
      response.writeHead(400).end();
    }
    arrivals.emit("arrival");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/events`;

  function requireNoFault() {
    if (faults.length > 0) {
      throw new Error("a delivery did not verify", { cause: faults[0] });
    }
  }

  /** Waits for the first event of this type whose data fits, and that no call has returned yet. */
  async function next(type, fits = () => true) {
    const signal = AbortSignal.timeout(60_000);
    for (;;) {
      requireNoFault();
      const events = [...byId.values()];
      const found = events.find(
        (each) => !taken.has(each) && each.type === type && fits(each.data),
      );
      if (found) {
        taken.add(found);
        return found;
      }
      await once(arrivals, "arrival", { signal }).catch(() => {
        throw new Error(`no ${type} came, only: ${events.map((each) => each.type).join(", ")}`);
      });
    }
  }

  async function stop() {
    server.close();
    server.closeAllConnections();
    await rm(folder, { recursive: true, force: true });
    requireNoFault();
  }

  return {
    /** For `serve --dev`. */
    flags: ["--webhook", url, "--webhook-secret-file", secretFile],
    /** For the end of a quorate.toml. */
    config: `\n[[webhooks]]\nname = "tests"\nurl = "${url}"\nsecret_file = ${JSON.stringify(secretFile)}\n`,
    /** Each event once, in the order of arrival. */
    get events() {
      return [...byId.values()];
    },
    next,
    stop,
  };
}
