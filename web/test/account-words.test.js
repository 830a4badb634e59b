// What a voter reads of fees and of a signer's removal. interop/ holds the fees to Solana's runtime.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { AccountRequest, memoStep, Payload, printedKey } from "../dist/sdk/index.js";

const VAULT = "1".repeat(32);
const [ANN, BEN, CAT] = ["aa", "bb", "cc"].map((byte) => byte.repeat(32));
const signer = (public_key) => ({ type: "NATIVE", public_key });

const budget = (data) => ({
  instruction: { program: "ComputeBudget111111111111111111111111111111", accounts: [], data },
});
const words = (...solana) => Payload.of({ solana }, VAULT).inWords();

describe("a fee in words", () => {
  it("is in SOL", () => {
    assert.deepEqual(words(budget("02c05c1500"), budget("0300e40b5402000000")), [
      "WARNING: an unusually high network fee: up to 14.000005 SOL, of which 14 SOL is a priority fee",
    ]);
  });

  it("is not hidden by a byte after the price", () => {
    const [price, fee] = words(budget("02c05c1500"), budget("0300e40b540200000000"));
    assert.match(price, /^NOT UNDERSTOOD/);
    assert.match(fee, /14 SOL is a priority fee/);
  });

  it("stops at the largest u64", () => {
    const lines = words({ compute_unit_limit: 1_400_000 }, { compute_unit_price: 2n ** 64n - 1n });
    assert.match(lines[0], /up to 18446744073.709551615 SOL/);
  });

  it("is a warning where Solana would refuse the transaction", () => {
    for (const all of [
      ["00c05c1500ffffffff"],
      [""],
      ["0500000000"],
      ["0301"],
      ["0201000000", "0201000000"],
    ]) {
      assert.match(words(memoStep("a"), ...all.map(budget)).at(-1), /^WARNING/, all.join());
    }
  });
});

describe("a change of settings in words", () => {
  const policy = (id, threshold, ...keys) => ({
    id,
    terms: { threshold, signers: keys.map(signer) },
  });
  const account = {
    name: "team",
    vault_address: VAULT,
    last_policy_id: 3,
    settings: { threshold: 2, members: [ANN, BEN, CAT].map((key) => ({ signer: signer(key) })) },
    policies: [policy(1, 1, ANN, BEN), policy(2, 2, ANN, BEN), policy(3, 1, CAT)],
  };
  const meaning = (...settings) =>
    Payload.of({ settings }).inWordsFor(account).slice(Payload.of({ settings }).inWords().length);
  const ann = `signer Solana key ${printedKey(signer(ANN))}`;
  const two = "Afterwards a transaction needs 2 approvals, and the account has 2 voters";
  const keeps = (id) =>
    `WARNING: the ${ann} keeps its seat in policy ${id}, and can still act under it`;
  const terms = { signers: [signer(ANN)], threshold: 1, allowed_programs: [VAULT] };

  it("warns of each seat that a removed signer keeps", () => {
    assert.deepEqual(meaning({ remove_signer: ANN }), [keeps(1), keeps(2), two]);
    assert.deepEqual(meaning({ remove_signer: ANN }, { remove_policy: 1 }), [keeps(2), two]);
    assert.deepEqual(meaning({ remove_signer: ANN }, { add_signer: signer(ANN) }), []);
  });

  it("says which policies a signer leaves, which go, and which a later action gives it", () => {
    assert.deepEqual(meaning({ remove_everywhere: ANN }, { create_policy: terms }), [
      `The ${ann} leaves policy 1`,
      "Policy 2 is removed",
      keeps(4),
      "The new policy 4 may also spend up to 0.02 SOL on fees and rent every day",
      two,
    ]);
  });

  it("names the vault, and takes no other account's state", () => {
    const payload = Payload.of({ settings: [{ remove_signer: ANN }] });
    const request = AccountRequest.of("team", { type: "sync", index: 1, payload });
    assert.deepEqual(request.inWordsFor(account), [
      `in account team (vault ${VAULT}), approve and run at once transaction 1:`,
      `Remove the ${ann}`,
      keeps(1),
      keeps(2),
      two,
    ]);
    assert.throws(() => request.inWordsFor({ ...account, name: "other" }), {
      code: "invalid_input",
    });
  });
});
