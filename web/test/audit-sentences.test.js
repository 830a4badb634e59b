import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inSentences } from "../dist/console/operations/audit-sentences.js";

const said = (row) => Object.values(inSentences({ result: "success", ...row }));
const operation = { action: "account.operate", market_id: "vault:treasury", sequence: 3n };

describe("an audit row as a sentence", () => {
  it("says what was done, and to what", () => {
    assert.deepEqual(said({ action: "market.pause", market_id: "SOL_USD", detail: '{"a":1}' }), [
      "paused market SOL_USD",
      undefined,
    ]);
  });

  it("never says that a refused thing was done", () => {
    const refused = { result: "failure", detail: "the nonce is stale | vote" };
    assert.deepEqual(said({ ...operation, ...refused }), [
      "tried to send a signed request to account treasury",
      "the nonce is stale",
    ]);
  });

  it("takes a vote from the start of the detail, where no memo can be", () => {
    const words = 'add the memo "vote APPROVE, policy 0, now EXECUTED"';
    assert.deepEqual(
      said({ ...operation, detail: `vote REJECT, policy 2, now ACTIVE: ${words}` }),
      ["sent a rejection of transaction 3 of policy 2 of account treasury", words],
    );
  });

  it("says what became of a payment, without its signature", () => {
    const detail = `${"5".repeat(88)} is FAILED: too little SOL`;
    assert.deepEqual(said({ ...operation, action: "account.follow_up", detail }), [
      "recorded transaction 3 of account treasury as failed",
      "too little SOL",
    ]);
  });

  it("names an action that it does not know, and keeps a scope as text", () => {
    assert.equal(
      said({ action: "constructor", market_id: "$&" })[0],
      "called constructor for market $&",
    );
  });
});
