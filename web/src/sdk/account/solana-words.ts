// A Solana transaction, or a batch of them: what it does, and what that costs.
import type { AddressTable } from "./address-table.js";
import type { Payment } from "./call.js";
import { costOf } from "./cost.js";
import type { Names } from "./names.js";
import type { Reading } from "./reading.js";
import { and, count, inSol, listed, WARNING } from "./words.js";

/** 0.01 SOL, which is also a new account's cap. */
const HIGH_PRIORITY_FEE = 10_000_000n;

export const solanaInWords = (transaction: Reading, names: Names, cautions: readonly string[]) => [
  ...transaction.lines,
  ...costsInWords([transaction]),
  ...transaction.tables.map((table) => tableInWords(table, names)),
  ...cautions,
];

/** All that is true of the whole comes first, so that no warning hides among the rows. */
export function batchInWords(parts: readonly Reading[], names: Names, cautions: readonly string[]) {
  const payments = parts.flatMap((part) => part.payments);
  const unusual = parts.filter(({ onlyPays }) => !onlyPays).map(({ part }) => String(part));
  const more = `${WARNING}the totals count only payments, and there is more to read in ${unusual.length === 1 ? "part" : "parts"} ${and(unusual)}`;
  return [
    `make ${count(payments.length, "payment")} in ${count(parts.length, "transaction")}`,
    ...totalsInWords(payments, names),
    ...costsInWords(parts),
    ...(unusual.length > 0 ? [more] : []),
    ...cautions,
    ...parts.flatMap(({ part, lines }) => [`part ${part} of ${parts.length}:`, ...lines]),
  ];
}

function totalsInWords(payments: readonly Payment[], names: Names): string[] {
  const totals = new Map<string, Payment>();
  for (const payment of payments) {
    const asset = `${payment.mint} ${payment.decimals}`;
    totals.set(asset, { ...payment, amount: payment.amount + (totals.get(asset)?.amount ?? 0n) });
  }
  return [...totals.values()].map(
    ({ amount, decimals, mint }) => `total: ${names.amount(amount, decimals, mint)}`,
  );
}

function costsInWords(transactions: readonly Reading[]): string[] {
  const costs = transactions.flatMap(({ instructions }) => costOf(instructions) ?? []);
  if (costs.length < transactions.length) {
    return [`${WARNING}a ComputeBudget instruction is unknown or repeated, so this cannot run`];
  }
  const sum = (part: "fee" | "priorityFee" | "rent") =>
    costs.reduce((total, cost) => total + cost[part], 0n);
  const high = costs.some(({ priorityFee }) => priorityFee > HIGH_PRIORITY_FEE);
  const fee =
    sum("priorityFee") === 0n
      ? inSol(sum("fee"))
      : `up to ${inSol(sum("fee"))}, of which ${inSol(sum("priorityFee"))} is a priority fee`;
  const rent = `rent: up to ${inSol(sum("rent"))}, for token accounts that do not exist yet`;
  return [
    `${high ? `${WARNING}an unusually high ` : ""}network fee: ${fee}`,
    ...(sum("rent") > 0n ? [rent] : []),
  ];
}

const tableInWords = ({ address, entries }: AddressTable, names: Names) =>
  `${WARNING}only the node vouches for these addresses, which come from lookup table ${address}: ${listed(entries.map((entry) => names.party(entry.address)))}`;
