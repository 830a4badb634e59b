import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { newAccountWarnings } from "../dist/sdk/index.js";
import { payloadOf, readCases, rowOf } from "./support/word-cases.js";

const { account, cases } = readCases();

describe("the words that Java gives too", () => {
  for (const each of cases) {
    it(each.name, () => {
      if (each.new_account) {
        assert.deepEqual(newAccountWarnings(each.new_account), each.voter);
        return;
      }
      const payload = payloadOf(each);
      assert.deepEqual(payload.inWordsFor(account), each.voter);
      assert.deepEqual(payload.paymentsFor(account).map(rowOf), each.payments ?? []);
      assert.equal(payload.onlyPays(account), each.only_pays ?? false);
      if (each.history) {
        assert.deepEqual(payload.inWords(account), each.history);
      }
      if (each.alone) {
        assert.deepEqual(payload.inWords(), each.alone);
      }
    });
  }
});
