import assert from "node:assert/strict";
import { it } from "node:test";
import { base58, hex } from "@scure/base";
import { readBalances, readPreview } from "../dist/sdk/account/balances.js";
import { requireAsAsked } from "../dist/sdk/account/draft-check.js";
import { memoStep, Payload } from "../dist/sdk/index.js";
import { Json } from "../dist/sdk/json.js";

const [VAULT, PAYEE, NAMED, STRANGER, MINT] = [1, 2, 3, 4, 5].map((byte) =>
  base58.encode(new Uint8Array(32).fill(byte)),
);
const entry = (kind, address, name) => ({ kind, key: hex.encode(base58.decode(address)), name });
const ACCOUNT = {
  vault_address: VAULT,
  settings: { members: [] },
  policies: [],
  // No honest server has a name that is an address.
  book: [
    entry("PAYEE", NAMED, "Studio"),
    entry("PAYEE", NAMED, PAYEE),
    entry("TOKEN", MINT, "ACME"),
  ],
};

const sol = (to, lamports) => ({ transfer: { to, lamports } });
const tokens = (to, amount) => ({ token_transfer: { to, mint: MINT, amount, decimals: 2 } });
const opening = (to) => ({ create_token_account: { to, mint: MINT } });

function passes(request, steps, rows = []) {
  const payload = Payload.of(Array.isArray(steps) ? { solana: steps } : steps, VAULT);
  try {
    requireAsAsked({ payload, rows, notes: [] }, request, ACCOUNT);
    return true;
  } catch (error) {
    assert.match(error.message, /not what was asked for/);
    return false;
  }
}

it("takes the draft of a payment only if it pays exactly that", () => {
  const request = { payment: { amount: "12,5", asset: "acme", to: ` ${PAYEE}\n`, memo: "rent" } };
  const honest = [opening(PAYEE), memoStep("rent"), tokens(PAYEE, 1250)];
  assert.ok(passes(request, [{ compute_unit_limit: 90_000 }, ...honest]));
  assert.ok(passes(request, honest.slice(1)));

  for (const forged of [
    honest.with(2, tokens(PAYEE, 12_500)),
    honest.with(1, memoStep("gift")),
    honest.toSpliced(1, 1),
    [memoStep("rent"), tokens(NAMED, 1250)],
    [memoStep("rent"), sol(PAYEE, 12_500_000_000)],
    [...honest, sol(PAYEE, 1)],
    [...honest, opening(STRANGER)],
    [...honest, { instruction: { program: STRANGER, accounts: [], data: "00" } }],
    { message: "a" },
  ]) {
    assert.ok(!passes(request, forged), JSON.stringify(forged));
  }
});

it("leaves the server no choice in reading an amount", () => {
  const pays = (amount, lamports, decimal_mark) =>
    passes({ payment: { amount, asset: "SOL", to: "studio", decimal_mark } }, [
      sol(NAMED, lamports),
    ]);
  for (const amount of ["1250", "1 250", "1'250.0", "1.250,00", "1,250.00", "+01250"]) {
    assert.ok(pays(amount, 1250e9), amount);
  }
  assert.ok(pays("0.125", 125e6) && pays(".5", 5e8) && pays("1,25,000", 125_000e9));
  assert.ok(pays("1,250", 1250e9, ".") && pays("1,250", 1.25e9, ","));
  assert.ok(!pays("1,250", 1250e9) && !pays("1,250", 1.25e9) && !pays("1,250", 1250e9, ","));
  assert.ok(!pays("12.5", 125e9));
});

it("takes the draft of a payout only if it pays wallets of the file or the book", () => {
  const file = Buffer.from(`\ufeff${PAYEE};1\r\nStudio;2`, "utf16le");
  const request = { payout: { file, asset: "ACME" } };
  const rows = [0, 1].map((part) => ({ line: part + 1, part }));
  const batch = (...payees) => ({ batch: payees.map((to) => ({ solana: [tokens(to, 100)] })) });

  assert.ok(passes(request, batch(PAYEE, NAMED), rows));
  assert.ok(!passes(request, batch(PAYEE, STRANGER), rows));
  assert.ok(!passes(request, batch(PAYEE), rows));
  assert.ok(!passes(request, batch(PAYEE, NAMED), rows.toReversed()));
  assert.ok(!passes(request, [opening(STRANGER), tokens(STRANGER, 1)], rows.slice(0, 1)));
});

it("takes no settings change for an import", () => {
  assert.ok(passes({ import: "" }, [sol(PAYEE, 1)]));
  assert.ok(!passes({ import: "" }, { settings: [{ set_threshold: 1 }] }));
});

it("refuses balances and changes that are malformed", () => {
  const change = { owner: PAYEE, mint: null, delta: "-5", decimals: 9 };
  const read = (fields) =>
    readPreview(new Json({ changes: [{ ...change, ...fields }], notes: [] }, ""));
  assert.deepEqual(read({}).changes, [{ ...change, mint: undefined, delta: -5n }]);
  for (const fields of [{ owner: "<b>" }, { delta: "0x10" }, { decimals: 1e9 }]) {
    assert.throws(() => read(fields), { code: "invalid_body" });
  }
  const balances = [{ mint: "USDC", amount: "1", decimals: 6 }];
  assert.throws(() => readBalances(new Json({ balances }, "")), { code: "invalid_body" });
});
