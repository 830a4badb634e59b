import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { figure } from "../dist/console/approvals/assets.js";
import { asSentence } from "../dist/console/parts.js";

describe("the console's text", () => {
  it("starts a message with a capital, unless that would change an address", () => {
    const address = "mvines9iiHiQTysrwkJjGf2gb9Ex9jXJX8ns3qwf2kN is not a wallet";
    assert.equal(asSentence("row 2: no amount"), "Row 2: no amount");
    assert.equal(asSentence(address), address);
  });

  it("sets thousands apart, and rounds nothing", () => {
    assert.equal(figure({ amount: 1250n, decimals: 0 }), "1250");
    assert.equal(
      figure({ amount: 2n ** 64n - 1n, decimals: 9 }),
      "18\u202f446\u202f744\u202f073.709551615",
    );
  });
});
