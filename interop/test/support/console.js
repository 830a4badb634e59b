// The console of a development server, and people who use it, each in a browser of their own.
import assert from "node:assert/strict";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { addAuthenticator } from "./authenticator.js";
import { startDevServer, startListening } from "./quorate.js";
import { CHROMIUM } from "./tools.js";

const TIMEOUT_MS = 60_000;

export class ConsoleSite {
  /** Uncaught errors and Content-Security-Policy violations, from everyone's pages. */
  problems = [];
  #browser;

  async start(...serveOptions) {
    this.server = await startDevServer(...serveOptions);
    [, this.firstLink] = await this.server.logged(/(http:\/\/localhost:\d+\/#\/join\/\S+)\s/);
    await this.#openBrowser();
  }

  /** The populated system of `demo --serve`, in place of a development server. */
  async startDemo() {
    this.server = await startListening("demo", "--serve");
    this.firstLink = this.server.url;
    await this.#openBrowser();
  }

  async #openBrowser() {
    this.#browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
  }

  async stop() {
    await this.#browser?.close();
    await this.server?.stop();
  }

  /** Someone with an empty authenticator, and any wallets from wallets.js. */
  async visitor({ wallet, wallets = wallet ? [wallet] : [] } = {}) {
    const context = await this.#browser.newContext({
      viewport: { width: 1280, height: 800 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(TIMEOUT_MS);
    const page = await context.newPage();
    page.on("pageerror", (error) => this.problems.push(error.message));
    await page.exposeFunction("reportViolation", (what) => this.problems.push(what));
    await page.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) =>
        globalThis.reportViolation(`${event.violatedDirective}: ${event.blockedURI}`),
      ),
    );
    const visitor = new Visitor(page);
    const cdp = await addAuthenticator(page);
    cdp.on("WebAuthn.credentialAsserted", () => visitor.assertions++);
    for (const each of wallets) {
      await each.install(page);
    }
    return visitor;
  }

  /** A new person, logged in by way of an invitation link: by a passkey, or `with: "wallet"`. */
  async join(link, options = {}) {
    const person = await this.visitor(options);
    await person.page.goto(link);
    person.wallet = options.with === "wallet" ? options.wallet : undefined;
    await person.press(person.wallet ? `Join with ${person.wallet.name}` : "Create a passkey");
    await person.button("Log out").waitFor();
    return person;
  }
}

class Visitor {
  /** How often the passkey has signed. */
  assertions = 0;
  /** The wallet that they joined with, if it was not a passkey. */
  wallet;

  constructor(page) {
    this.page = page;
    this.dialog = page.getByRole("dialog");
  }

  button(name, within = this.page) {
    return within.getByRole("button", { name, exact: true });
  }

  press(name, within) {
    return this.button(name, within).click();
  }

  /** Fills fields by their labels. */
  async fill(values, within = this.page) {
    for (const [label, value] of Object.entries(values)) {
      await within.getByLabel(label, { exact: true }).fill(value);
    }
  }

  card(title) {
    const heading = this.page.getByRole("heading", { name: title, exact: true });
    return this.page.locator("section").filter({ has: heading });
  }

  /** Follows a link of the navigation, and waits for the page to load. */
  async open(title) {
    await this.page.getByRole("navigation").getByRole("link", { name: title }).click();
    await this.loaded(title);
  }

  async loaded(title) {
    await this.page.getByRole("heading", { level: 1, name: title, exact: true }).waitFor();
    await this.page.getByText("Loading…").first().waitFor({ state: "detached" });
  }

  async closeDialog() {
    await this.press("Close", this.dialog);
    await this.page.locator("dialog").waitFor({ state: "detached" });
  }

  /** From the log-in page, with what they joined with or another wallet of theirs. */
  async logIn(wallet = this.wallet) {
    await this.press(`Log in with ${wallet?.name ?? "a passkey"}`);
    await this.button("Log out").waitFor();
  }

  /** The wallet must have been installed when their browser was made. */
  async linkWallet(wallet) {
    await this.open("People");
    await this.press("Link a wallet");
    await this.press(`Link ${wallet.name}`, this.dialog);
    await this.dialog.getByRole("button", { name: "Confirm with" }).first().click();
    await this.card("Your keys").getByText(wallet.address).waitFor();
    await this.page.locator("dialog").waitFor({ state: "detached" });
  }

  /** Takes a preset's title or a list of roles. Returns the link, as the copy button gives it. */
  async invite(name, roles = "Member", scopes = "*") {
    await this.open("People");
    await this.press("Invite someone");
    await this.fill({ Name: name }, this.dialog);
    const preset = Array.isArray(roles) ? "Something else" : roles;
    await this.dialog.getByRole("radio", { name: new RegExp(`^${preset}`) }).check();
    for (const role of Array.isArray(roles) ? roles : []) {
      await this.dialog.locator(`[name=role][value=${role}]`).check();
    }
    if (scopes !== "*") {
      await this.dialog.getByRole("checkbox", { name: "Everything" }).uncheck();
      await this.fill({ "Markets and tokens": scopes }, this.dialog);
    }
    await this.press("Create an invitation link");
    await this.press("Copy", this.dialog);
    await this.dialog.getByText("Copied").waitFor();
    const link = await this.page.evaluate(() => navigator.clipboard.readText());
    await this.closeDialog();
    return link;
  }

  /**
   * Fails on any serious or critical finding of axe-core, light or dark, and on sideways scrolling
   * at a phone's width. With QUORATE_SCREENSHOTS naming a folder, it saves pictures there.
   */
  async checkAccessibility(name) {
    const { page } = this;
    const folder = process.env.QUORATE_SCREENSHOTS;
    await page.evaluate(axe.source);
    for (const [colorScheme, width] of [
      ["dark", 390],
      ["light", 1280],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await page.evaluate(() => globalThis.axe.run());
      if (folder) {
        await page.evaluate(() => scrollTo(0, 0));
        await page.screenshot({ path: `${folder}/${name}-${width}.png`, fullPage: true });
      }
      const serious = violations
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
      assert.deepEqual(serious, [], `${name}, ${colorScheme}`);
      const used = await page.evaluate(() => document.documentElement.scrollWidth);
      assert.ok(used <= width, `${name} is ${used} px wide in a window of ${width}`);
    }
  }
}
