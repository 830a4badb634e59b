import { QuorateError } from "../errors.js";

const MAX_DECIMALS = 255;
const MAX_UNITS = 2n ** 64n - 1n;

/** A decimal amount such as "1.5" in its smallest unit. It is refused rather than rounded. */
export function baseUnits(amount: string, decimals: number): bigint {
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > MAX_DECIMALS) {
    throw invalid(`a token has 0 to ${MAX_DECIMALS} decimals`);
  }
  const [, whole, written = ""] = /^(\d+)(?:\.(\d+))?$/.exec(amount) ?? [];
  if (whole === undefined) {
    throw invalid("write the amount in digits, with at most one point, such as 1.5");
  }
  const fraction = written.replace(/0+$/, "");
  if (fraction.length > decimals) {
    throw invalid(`the amount can have at most ${decimals} decimal places`);
  }
  const units = BigInt(whole + fraction.padEnd(decimals, "0"));
  if (units > MAX_UNITS) {
    throw invalid("the amount is more than a transfer can hold");
  }
  return units;
}

const invalid = (message: string) => new QuorateError("invalid_input", message);
