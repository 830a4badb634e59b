// A payload's Solana transactions, read once for both its words and its payments.
import type { AddressTable } from "./address-table.js";
import type { Payment } from "./call.js";
import { stepsOf } from "./instruction-words.js";
import type { Names } from "./names.js";
import type { Instruction } from "./solana.js";
import { TokenAccounts } from "./token-accounts.js";

export interface SolanaTransaction {
  /** Counted from 1 in a batch, and otherwise 0. */
  readonly part: number;
  readonly instructions: readonly Instruction[];
  readonly tables: readonly AddressTable[];
}

export interface Reading extends SolanaTransaction {
  readonly lines: readonly string[];
  readonly parties: readonly string[];
  readonly payments: readonly Payment[];
  readonly onlyPays: boolean;
}

export function readAll(transactions: readonly SolanaTransaction[], names: Names): Reading[] {
  const tokenAccounts = new TokenAccounts(names);
  return transactions.map((transaction) => {
    const steps = stepsOf(transaction.instructions, names, tokenAccounts);
    const payments = steps.flatMap(({ payment }) =>
      payment ? { part: transaction.part, ...payment } : [],
    );
    return {
      ...transaction,
      lines: steps.flatMap(({ lines }) => lines),
      parties: steps.flatMap(({ parties }) => parties),
      payments,
      onlyPays:
        transaction.tables.length === 0 &&
        payments.length > 0 &&
        steps.every(({ routine }) => routine),
    };
  });
}
