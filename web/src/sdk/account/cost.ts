// The most that a transaction with one signer costs its fee payer
// (docs/reference/accounts-protocol.md).
import { bytesToNumberLE } from "@noble/curves/utils.js";
import { hex } from "@scure/base";
import {
  ASSOCIATED_TOKEN_PROGRAM,
  COMPUTE_BUDGET_PROGRAM,
  type Instruction,
  SYSTEM_PROGRAM,
  TOKEN_PROGRAM,
  UNIT_LIMIT,
  UNIT_PRICE,
} from "./solana.js";

/** In lamports. The fee includes the priority fee. */
interface Cost {
  readonly fee: bigint;
  readonly priorityFee: bigint;
  readonly rent: bigint;
}

const LAMPORTS_PER_SIGNATURE = 5000n;

const ED25519 = "Ed25519SigVerify111111111111111111111111111";
const SECP256K1 = "KeccakSecp256k11111111111111111111111111111";
const PRECOMPILES = [ED25519, SECP256K1, "Secp256r1SigVerify1111111111111111111111111"];

/** Any other builtin counts as an ordinary program, which it may become: that errs upwards. */
const BUILTINS = [SYSTEM_PROGRAM, COMPUTE_BUDGET_PROGRAM, ED25519, SECP256K1];
const MAX_UNITS = 1_400_000n;
const DEFAULT_UNITS = 200_000n;
const DEFAULT_BUILTIN_UNITS = 3000n;
const MICRO = 1_000_000n;
const MAX_U64 = 2n ** 64n - 1n;

/** The bytes of each ComputeBudget value, by its tag. The runtime refuses tag 0. */
const WIDTHS = [undefined, 4, 4, 8, 4];

export const RECOVER_NESTED = "02";
const TOKEN_PROGRAM_AT = 5;
export const RENT_PER_BYTE = 6960n;
const OVERHEAD_BYTES = 128n;
const TOKEN_ACCOUNT_BYTES = 165n;
/** A Token-2022 account's size follows from its mint. Every required extension fits in this. */
const MOST_EXTENDED_BYTES = 256n;

/** As the runtime reads it, which ignores any bytes after the value. */
export function readComputeBudget(data: Uint8Array) {
  const [tag = 0] = data;
  const width = WIDTHS[tag];
  return width === undefined || data.length <= width
    ? undefined
    : {
        tag,
        value: bytesToNumberLE(data.subarray(1, 1 + width)),
        size: 1 + width,
      };
}

/** Undefined if a ComputeBudget instruction is unknown or repeated, which the runtime refuses. */
export function costOf(instructions: readonly Instruction[]): Cost | undefined {
  const settings = new Map<number, bigint>();
  for (const { data } of instructions.filter(({ program }) => program === COMPUTE_BUDGET_PROGRAM)) {
    const budget = readComputeBudget(data);
    if (!budget || settings.has(budget.tag)) {
      return undefined;
    }
    settings.set(budget.tag, budget.value);
  }
  const sum = (part: (each: Instruction) => bigint) =>
    instructions.reduce((total, each) => total + part(each), 0n);
  const signatures =
    1n + sum(({ program, data }) => (PRECOMPILES.includes(program) ? BigInt(data[0] ?? 0) : 0n));
  const units =
    settings.get(UNIT_LIMIT) ??
    sum(({ program }) => (BUILTINS.includes(program) ? DEFAULT_BUILTIN_UNITS : DEFAULT_UNITS));
  const microLamports = least(units, MAX_UNITS) * (settings.get(UNIT_PRICE) ?? 0n);
  const priorityFee = least((microLamports + MICRO - 1n) / MICRO, MAX_U64);
  const fee = least(priorityFee + signatures * LAMPORTS_PER_SIGNATURE, MAX_U64);
  return { fee, priorityFee, rent: sum(mostRentOf) };
}

function mostRentOf({ program, accounts, data }: Instruction): bigint {
  if (program !== ASSOCIATED_TOKEN_PROGRAM || hex.encode(data) === RECOVER_NESTED) {
    return 0n;
  }
  const plain = accounts[TOKEN_PROGRAM_AT]?.address === TOKEN_PROGRAM;
  return RENT_PER_BYTE * (OVERHEAD_BYTES + (plain ? TOKEN_ACCOUNT_BYTES : MOST_EXTENDED_BYTES));
}

const least = (a: bigint, b: bigint) => (a < b ? a : b);
