// A wallet site: the built SDK on one origin, a development relayer on another, and Chromium.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { Device } from "./device.js";
import { startDevServer } from "./quorate.js";
import { CHROMIUM } from "./tools.js";

const BUNDLES = new URL("../../../web/dist/browser/", import.meta.url);
const PAGE = `<!doctype html><title>Wallet</title>
<script type="importmap">{"imports": {"@quorate/sdk": "/quorate.js"}}</script>`;

export class Site {
  #relayer;
  #pages;
  #browser;
  #accounts = 0;

  async start() {
    // The launcher also builds the SDK.
    this.#relayer = await startDevServer();
    this.#pages = await servePages();
    this.#browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
  }

  async stop() {
    await this.#browser?.close();
    this.#pages?.close();
    await this.#relayer?.stop();
  }

  /** By name, so that it is the same site as the page and its cookie is not a third party's. */
  get relayerUrl() {
    return `http://localhost:${new URL(this.#relayer.url).port}`;
  }

  /** What the application's back end would hand to the page. */
  async invite(accountId = `user${this.#accounts++}.testnet`, kind = "enrolment") {
    const body = { account_id: accountId, kind };
    const { token } = await this.#relayer.call("/v1/threshold/tokens", body);
    return { accountId, token };
  }

  /** A browser profile with an authenticator of its own, which lasts for the test. */
  async device(test, options = {}) {
    const context = await this.#browser.newContext();
    test.after(() => context.close());
    const pageUrl = `http://localhost:${this.#pages.address().port}`;
    return Device.open(context, { pageUrl, relayerUrl: this.relayerUrl, ...options });
  }

  /** A device with a new account, and the account's key record. */
  async enrolled(test, options) {
    const device = await this.device(test, options);
    return { device, key: await device.client("enrol", await this.invite()) };
  }
}

async function servePages() {
  const files = new Map([["/", ["text/html", PAGE]]]);
  for (const name of ["quorate.js", "worker.js"]) {
    files.set(`/${name}`, ["text/javascript", await readFile(new URL(name, BUNDLES))]);
  }
  const server = createServer((request, response) => {
    const [type, body] = files.get(request.url) ?? ["text/plain"];
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}
