// A team's site: the built SDK, a proxy to a development server's accounts, and Chromium.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, request as forward } from "node:http";
import { chromium } from "playwright-core";
import { addAuthenticator } from "./authenticator.js";
import { startDevServer } from "./quorate.js";
import { CHROMIUM } from "./tools.js";

const BUNDLE = new URL("../../../web/dist/browser/quorate.js", import.meta.url);
const PAGE = `<!doctype html><title>Treasury</title>
<script type="importmap">{"imports": {"@quorate/sdk": "/quorate.js"}}</script>`;

export class AccountSite {
  #pages;
  #browser;

  async start() {
    // The launcher also builds the SDK, so it cannot be imported sooner.
    this.server = await startDevServer();
    this.sdk = await import(BUNDLE);
    this.token = (await readFile(this.server.file("data/admin.token"), "utf8")).trim();
    this.#pages = await servePages(this.server.url);
    this.#browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
    this.page = await this.#browser.newPage();
    await addAuthenticator(this.page, { hasPrf: false });
    await this.page.goto(`http://localhost:${this.#pages.address().port}`);
  }

  async stop() {
    await this.#browser?.close();
    this.#pages?.close();
    await this.server?.stop();
  }

  createPasskey(userName) {
    return this.page.evaluate(
      async (userName) => (await import("@quorate/sdk")).createPasskeySigner({ userName }),
      userName,
    );
  }

  /** The SDK's passkey prover, run in the page. */
  passkeyProver(passkey, options) {
    const prove = async ([passkey, options, digest]) =>
      (await import("@quorate/sdk")).passkeyProver(passkey, options).prove(digest);
    return {
      key: this.sdk.passkeyProver(passkey).key,
      prove: (digest) => this.page.evaluate(prove, [passkey, options, digest]),
    };
  }
}

async function servePages(serverUrl) {
  const files = new Map([
    ["/", ["text/html", PAGE]],
    ["/quorate.js", ["text/javascript", await readFile(BUNDLE)]],
  ]);
  const server = createServer((request, response) => {
    if (request.url.startsWith("/v1/accounts")) {
      proxy(new URL(request.url, serverUrl), request, response);
      return;
    }
    const [type, body] = files.get(request.url) ?? ["text/plain"];
    response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

function proxy(url, request, response) {
  const options = { method: request.method, headers: { ...request.headers, host: url.host } };
  const onward = forward(url, options, (reply) =>
    reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
  );
  request.pipe(onward.on("error", () => response.destroy()));
}
