// Amounts of SOL and of tokens. An asset is a mint, or undefined for SOL.
import { type Account, fromBaseUnits, type Payment, symbolOf } from "../../sdk/index.js";
import { shortened } from "./text.js";

export interface Quantity {
  readonly mint?: string | undefined;
  readonly amount: bigint;
  readonly decimals: number;
}

const NARROW_SPACE = "\u202f";

export const assetSymbol = (account: Account, mint: string | undefined) =>
  mint === undefined ? "SOL" : symbolOf(mint, account);

export const assetName = (account: Account, mint: string | undefined) =>
  assetSymbol(account, mint) ?? `Token ${shortened(String(mint))}`;

/** Exact. Thousands are set apart by a space, which nobody takes for a decimal mark. */
export function figure({ amount, decimals }: Quantity): string {
  return fromBaseUnits(amount, decimals).replace(/^\d{5,}/, (whole) =>
    whole.replace(/\B(?=(\d{3})+$)/g, NARROW_SPACE),
  );
}

export function inUnits(account: Account, quantity: Quantity): string {
  const symbol = assetSymbol(account, quantity.mint);
  return `${figure(quantity)} ${symbol ?? `of token ${shortened(String(quantity.mint))}`}`;
}

/** One for each asset. */
export function totalsOf(payments: readonly Payment[]): Quantity[] {
  const totals = new Map<string, Quantity>();
  for (const { mint, amount, decimals } of payments) {
    const asset = `${mint}/${decimals}`;
    totals.set(asset, { mint, decimals, amount: amount + (totals.get(asset)?.amount ?? 0n) });
  }
  return [...totals.values()];
}
