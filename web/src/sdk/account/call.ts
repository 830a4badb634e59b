import { malformed } from "../near/borsh.js";
import type { Names } from "./names.js";
import { Reader } from "./reader.js";
import type { Instruction } from "./solana.js";
import type { TokenAccounts } from "./token-accounts.js";
import { inSol, WARNING } from "./words.js";

/** One transfer on the vault's authority, as the signed bytes state it. Addresses are Base58. */
export interface Payment {
  /** Counted from 1 in a batch, and otherwise 0. */
  readonly part: number;
  /** The payee's. Absent where the bytes do not show who owns the destination. */
  readonly wallet?: string | undefined;
  /** A wallet for SOL, and a token account for a token. */
  readonly destination: string;
  /** Absent for SOL. */
  readonly mint?: string | undefined;
  /** What leaves the vault, in base units. */
  readonly amount: bigint;
  readonly decimals: number;
  /** The part of the amount that the mint withholds, if the bytes state it. */
  readonly transfer_fee?: bigint | undefined;
  /** The one just before the transfer, or the only one beside the only transfer. */
  readonly memo?: string | undefined;
}

/** What one instruction does. */
export interface Step {
  readonly lines: readonly string[];
  /** Who gets money or power by it. */
  readonly parties: readonly string[];
  readonly payment?: Omit<Payment, "part"> | undefined;
  /** Whether it is all that a plain payment, memo or compute budget is. */
  readonly routine: boolean;
}

export const withLine = (step: Step, line: string): Step => ({
  ...step,
  lines: [...step.lines, line],
  routine: false,
});

export const unknown = () => malformed("the instruction is not known");

export function pick<T>(number: number, options: readonly T[]): T {
  const option = options[number];
  if (option === undefined) {
    throw unknown();
  }
  return option;
}

/**
 * One instruction, while it is read from front to back. A missing account or byte is an error,
 * after which nothing that was read counts and the instruction is not understood.
 */
export class Call {
  readonly data: Reader;
  readonly accounts: readonly string[];
  readonly #parties: string[] = [];

  constructor(
    readonly instruction: Instruction,
    readonly names: Names,
    readonly tokenAccounts: TokenAccounts,
  ) {
    this.data = new Reader(instruction.data);
    this.accounts = instruction.accounts.map(({ address }) => address);
  }

  account(index: number): string {
    return pick(index, this.accounts);
  }

  /** The account with the name that it has here, if any. */
  named(index: number): string {
    return this.names.party(this.account(index));
  }

  readAddress(): string {
    return this.data.base58();
  }

  readSol(): string {
    return inSol(this.data.u64());
  }

  /** A 0, or a 1 and the value. */
  readOption<T>(value: () => T): T | undefined {
    return pick(this.data.u8(), [false, true]) ? value() : undefined;
  }

  /** Bincode's bytes and strings, which have a length of 64 bits. */
  readSized(): Uint8Array {
    return this.data.take(Number(this.data.u64()));
  }

  /** Someone who gets money or power, and so is looked for in the address book. */
  party(address: string): string {
    this.#parties.push(address);
    return this.names.party(address);
  }

  says(line: string): Step {
    return { lines: [line], parties: this.#parties, routine: false };
  }

  warns(line: string): Step {
    return this.says(WARNING + line);
  }

  /** A warning, unless each `party` in the line is the vault itself. */
  handsOver(line: string): Step {
    return this.#parties.length > 0 && this.#parties.every((each) => each === this.names.vault)
      ? this.says(line)
      : this.warns(line);
  }

  routine(...lines: string[]): Step {
    return { lines, parties: this.#parties, routine: true };
  }

  /** Without an account to compare it with, any authority is taken for the vault. */
  pays(
    line: string,
    payment: Step["payment"],
    authority: string,
    fromItsOwnAccount: boolean,
  ): Step {
    const byVault = (this.names.vault ?? authority) === authority;
    return {
      ...this.says(line),
      payment: byVault ? payment : undefined,
      routine: byVault && fromItsOwnAccount,
    };
  }
}
