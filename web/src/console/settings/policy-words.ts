import { type Account, type Balance, KNOWN_TOKENS } from "../../sdk/index.js";
import { SOL_DECIMALS } from "../accounts/sol.js";
import { assetName, inUnits } from "../approvals/assets.js";
import { counted, duration } from "../approvals/text.js";

export type Policy = Account["policies"][number];

/** Undefined for a token that is neither well known nor held. */
export const decimalsOf = (balances: readonly Balance[], mint: string | undefined) =>
  mint === undefined
    ? SOL_DECIMALS
    : [...KNOWN_TOKENS, ...balances].find((each) => each.mint === mint)?.decimals;

export function amountOf(
  account: Account,
  balances: readonly Balance[],
  mint: string | undefined,
  amount: bigint,
): string {
  const decimals = decimalsOf(balances, mint);
  return decimals === undefined
    ? `${amount} base units of ${assetName(account, mint)}`
    : inUnits(account, { mint, amount, decimals });
}

export const every = (seconds: number) => `every ${duration(seconds).replace(/^1 /, "")}`;

export function allowanceOf(account: Account, balances: readonly Balance[], { terms }: Policy) {
  if ("allowed_programs" in terms) {
    return `use ${counted(terms.allowed_programs.length, "program")}`;
  }
  const { mint, amount, period_seconds } = terms.spending_limit;
  return `spend up to ${amountOf(account, balances, mint, BigInt(amount))} ${every(period_seconds)}`;
}
