// A transaction's instructions, each read as its program reads it. Accounts that a program ignores
// are ignored here. Bytes that it ignores are shown, since a later version may give them a meaning.
import { hex } from "@scure/base";
import { QuorateError } from "../errors.js";
import { Call, type Step, unknown, withLine } from "./call.js";
import { RECOVER_NESTED, readComputeBudget } from "./cost.js";
import { LOADER_PROGRAM, readLoader } from "./loader-words.js";
import type { Names } from "./names.js";
import {
  ASSOCIATED_TOKEN_PROGRAM,
  COMPUTE_BUDGET_PROGRAM,
  type Instruction,
  MEMO_PROGRAM,
  SYSTEM_PROGRAM,
  TOKEN_2022_PROGRAM,
  TOKEN_PROGRAM,
} from "./solana.js";
import { readStake, STAKE_PROGRAM } from "./stake-words.js";
import { readSystem } from "./system-words.js";
import { associatedAddress, type TokenAccounts } from "./token-accounts.js";
import { extensionName } from "./token-extensions.js";
import { readToken } from "./token-words.js";
import { and, listed, NOT_UNDERSTOOD, quoted, textOf, textOrHex, WARNING } from "./words.js";

/** It ignores its accounts. The later versions need each of them to sign. */
const MEMO_VERSION_1 = "Memo1UhkJRfHyvLMcVucJwxXeuD728EqVDDwQDxFMNo";
const MEMO_PROGRAMS = [MEMO_PROGRAM, MEMO_VERSION_1, "Memo4c2pN8afCj432Lb7RMVKi9PbQnnW7ewFFaV3oAH"];
const TOKEN_PROGRAMS = [TOKEN_PROGRAM, TOKEN_2022_PROGRAM];
const CREATIONS = ["", "00", "01"];
const SAID_ELSEWHERE: Step = { lines: [], parties: [], routine: true };

const READERS = new Map<string, (call: Call) => Step>([
  [SYSTEM_PROGRAM, readSystem],
  [STAKE_PROGRAM, readStake],
  [LOADER_PROGRAM, readLoader],
  [ASSOCIATED_TOKEN_PROGRAM, readAssociated],
  [COMPUTE_BUDGET_PROGRAM, readBudget],
  ...MEMO_PROGRAMS.map((program) => [program, readMemo] as const),
  ...TOKEN_PROGRAMS.map((program) => [program, readToken] as const),
]);

export function stepsOf(
  instructions: readonly Instruction[],
  names: Names,
  tokenAccounts: TokenAccounts,
): Step[] {
  const calls = instructions.map((each) => new Call(each, names, tokenAccounts));
  const creations = calls.map(creationOf);
  // A creation proves whose account it is, also to a transfer that comes before it.
  for (const { program, wallet, mint } of creations.filter((each) => each !== undefined)) {
    tokenAccounts.derive(program, wallet, mint);
  }
  const steps = calls.map(stepOf);
  const paid = steps.flatMap(({ payment }) => (payment?.mint ? [payment.destination] : []));
  const quiet = steps.map((step, at) => {
    const creation = creations[at];
    // The payment names its wallet and token, and the costs hold its rent.
    const routine =
      creation &&
      paid.includes(creation.account) &&
      (names.vault ?? creation.payer) === creation.payer;
    return routine ? SAID_ELSEWHERE : step;
  });
  joinMemos(instructions, quiet);
  return quiet;
}

/** A plain memo belongs to the payment just after it, or to the only one if it is alone too. */
function joinMemos(instructions: readonly Instruction[], steps: Step[]): void {
  const memos = [...instructions.entries()].filter(([, { program }]) =>
    MEMO_PROGRAMS.includes(program),
  );
  const payments = steps.flatMap(({ payment }, at) => (payment ? at : []));
  const [only] = memos.length === 1 && payments.length === 1 ? payments : [];
  for (const [memoAt, { data }] of memos) {
    const paymentAt = only ?? memoAt + 1;
    const step = steps[paymentAt];
    const memo = textOf(data);
    if (memo !== undefined && steps[memoAt]?.routine && step?.payment) {
      const [line, ...more] = step.lines;
      const lines = [`${line}, with the memo ${quoted(memo)}`, ...more];
      steps[paymentAt] = { ...step, lines, payment: { ...step.payment, memo } };
      steps[memoAt] = SAID_ELSEWHERE;
    }
  }
}

function stepOf(call: Call): Step {
  const { program } = call.instruction;
  const read = READERS.get(program);
  if (!read) {
    return notUnderstood(call);
  }
  try {
    const step = read(call);
    const rest = hex.encode(call.data.rest());
    return rest === ""
      ? step
      : withLine(
          step,
          `${NOT_UNDERSTOOD}an instruction of program ${program} ends with the extra data 0x${rest}`,
        );
  } catch (error) {
    if (error instanceof QuorateError) {
      return notUnderstood(call);
    }
    throw error;
  }
}

/** It has no effect but on the fee, which is shown with the costs. */
function readBudget(call: Call): Step {
  const budget = readComputeBudget(call.instruction.data);
  if (!budget) {
    throw unknown();
  }
  call.data.take(budget.size);
  return call.routine();
}

function readMemo(call: Call): Step {
  const memo = `add the memo ${textOrHex(call.data.rest())}`;
  const signers = call.accounts.map((each) => call.names.party(each));
  return signers.length === 0 || call.instruction.program === MEMO_VERSION_1
    ? call.routine(memo)
    : call.says(`${memo}, signed by ${and(signers)}`);
}

function readAssociated(call: Call): Step {
  const { names } = call;
  if (hex.encode(call.data.rest()) === RECOVER_NESTED && TOKEN_PROGRAMS.includes(call.account(6))) {
    return call.handsOver(
      `close the nested token account ${call.account(0)}, and send all its ${names.token(call.account(1))} and SOL to ${call.party(call.account(5))}`,
    );
  }
  const creation = creationOf(call);
  if (!creation) {
    throw unknown();
  }
  const { account, mint, wallet, payer } = creation;
  return call.says(
    `create token account ${account} for ${names.token(mint)}, owned by ${call.party(wallet)}, with rent from ${names.party(payer)}`,
  );
}

/** Older clients add the rent sysvar, which the program ignores. */
function creationOf({ instruction, accounts }: Call) {
  const [payer = "", account = "", wallet = "", mint = "", system, program = ""] = accounts;
  const isCreation =
    instruction.program === ASSOCIATED_TOKEN_PROGRAM &&
    CREATIONS.includes(hex.encode(instruction.data)) &&
    system === SYSTEM_PROGRAM &&
    TOKEN_PROGRAMS.includes(program) &&
    associatedAddress(program, wallet, mint) === account;
  return isCreation ? { payer, account, wallet, mint, program } : undefined;
}

function notUnderstood({ instruction, names }: Call): Step {
  const { program, accounts, data } = instruction;
  const name = extensionName(instruction);
  const all = accounts.map(
    ({ address, signer, writable }) =>
      address + (signer ? " signer" : "") + (writable ? " writable" : ""),
  );
  const line = `${NOT_UNDERSTOOD}call ${name ? `${name} of ` : ""}program ${program} with data 0x${hex.encode(data)} and accounts ${listed(all)}`;
  const step = { lines: [line], parties: [], routine: false };
  // The vault pays the fee, so it signs for each instruction that lists it, whatever its flags.
  const signed = accounts.some(({ address, signer }) =>
    names.vault === undefined ? signer : address === names.vault,
  );
  return signed
    ? withLine(
        step,
        `${WARNING}that call gets the vault's signature, with which it can spend or give away whatever the vault controls among those accounts`,
      )
    : step;
}
