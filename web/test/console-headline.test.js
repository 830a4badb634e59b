import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Payload } from "../dist/sdk/index.js";

// The console's modules read the page's address as they load.
globalThis.location = new URL("http://localhost");
const { headlineOf } = await import("../dist/console/approvals/headline.js");

const [A, B, C, NEW, OTHER] = ["aa", "bb", "cc", "dd", "ee"].map((byte) => byte.repeat(32));
const signer = (public_key) => ({ type: "NATIVE", public_key });
const account = {
  vault_address: "1".repeat(32),
  settings: { members: [A, B, C].map((key) => ({ key, signer: signer(key) })) },
  policies: [],
};

const add = (key) => ({ add_signer: signer(key) });
const remove = (key) => ({ remove_signer: key });
const titleOf = (...settings) => headlineOf(account, Payload.of({ settings }));

describe("the title of a change of signers", () => {
  it("names a single change", () => {
    assert.equal(titleOf(add(NEW)), "Add a signer");
    assert.equal(titleOf(remove(A)), "Remove a signer");
    assert.equal(titleOf(add(NEW), { remove_everywhere: A }), "Replace a signer");
    assert.equal(titleOf(remove(A), add(A)), "Change permissions");
    assert.equal(
      titleOf(remove(A), add(A), remove(B), add(B), { set_threshold: 1 }),
      "Change permissions and change the approvals needed",
    );
  });

  it("does not pass a new signer off as a change of permissions", () => {
    assert.equal(
      titleOf(remove(A), add(A), remove(A), add(NEW)),
      "Add 2 signers and remove 2 signers",
    );
  });

  it("counts all who come and go", () => {
    assert.equal(titleOf(add(NEW), add(OTHER)), "Add 2 signers");
    assert.equal(titleOf(add(NEW), add(OTHER), remove(A)), "Add 2 signers and remove a signer");
    assert.equal(
      titleOf(add(NEW), remove(A), remove(B), remove(C)),
      "Add a signer and remove 3 signers",
    );
  });
});
