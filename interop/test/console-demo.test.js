// `demo --serve`, as its visitor meets it.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { ConsoleSite } from "./support/console.js";
import { NEEDS_BROWSER } from "./support/tools.js";
import { act, openAccount, sees, stands } from "./support/treasury.js";

describe("the served demo", NEEDS_BROWSER, () => {
  const site = new ConsoleSite();
  let visitor, number;

  before(() => site.startDemo());
  after(() => site.stop());
  afterEach(() => assert.deepEqual(site.problems.splice(0), []));

  it("shows its visitor funds, and a payment that waits for them", async () => {
    visitor = await site.join(site.firstLink);
    const waiting = visitor.page.getByRole("article");
    await sees(waiting, "1 approved, 1 more needed");
    number = await waiting.getAttribute("aria-label");
    await sees(visitor.card("treasury"), /\d SOL/);
    await visitor.checkAccessibility("demo-overview");
    await openAccount(visitor, "treasury");
    await stands(visitor, "treasury #1", "Landed");
    await visitor.checkAccessibility("demo-account");
  });

  it("lands that payment on the visitor's one approval", async () => {
    const earlier = visitor.assertions;
    await act(visitor, number, "Approve and execute");
    assert.equal(visitor.assertions, earlier + 1);
    await stands(visitor, number, "Landed");
  });

  it("has a fleet and an audit log to look at", async () => {
    await visitor.open("Fleet and keys");
    await sees(visitor.card("Cosigners"), "2 needed");
    await sees(visitor.card("This server's keys"), "Account treasury");
    await visitor.checkAccessibility("demo-fleet");
    await visitor.open("Audit");
    await sees(visitor.card("Events"), /visitor sent an approval of transaction \d+ of account/);
    await sees(visitor.card("Events"), /admin proposed .* \(signed by finance\)/);
    await visitor.checkAccessibility("demo-audit");
  });
});
