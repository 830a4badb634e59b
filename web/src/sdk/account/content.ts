// What a payload holds, and its words. PayloadWords.java must agree.
import { cautionsOf } from "./cautions.js";
import type { Change } from "./changes.js";
import { consequences } from "./consequences.js";
import { Names } from "./names.js";
import { type Reading, readAll, type SolanaTransaction } from "./reading.js";
import { settingsCautions, settingsInWords } from "./settings-words.js";
import { batchInWords, solanaInWords } from "./solana-words.js";
import type { Account } from "./state.js";
import { sentence } from "./words.js";

export type Content =
  | { readonly transactions: readonly SolanaTransaction[] }
  | { readonly changes: readonly Change[] }
  /** Of a message or NEAR's actions, which no account adds anything to. */
  | { readonly words: readonly string[] };

export const transactionsOf = (content: Content) =>
  "transactions" in content ? content.transactions : [];

export const readingsOf = (content: Content, names: Names): Reading[] =>
  readAll(transactionsOf(content), names);

/** With the account's names, if there is one. */
export const wordsOf = (content: Content, account?: Account) =>
  lines(content, Names.of(account), () => []);

/** With all that a voter should know of how the account stands now. */
export function wordsForVoter(content: Content, account: Account): string[] {
  const names = Names.of(account);
  return lines(content, names, (readings) =>
    "changes" in content
      ? [
          ...consequences(content.changes, account, names),
          ...settingsCautions(content.changes, names),
        ]
      : cautionsOf(readings, names),
  );
}

function lines(
  content: Content,
  names: Names,
  advice: (readings: Reading[]) => string[],
): string[] {
  if ("changes" in content) {
    return [...settingsInWords(content.changes, names), ...advice([])].map(sentence);
  }
  if ("words" in content) {
    return content.words.map(sentence);
  }
  const readings = readingsOf(content, names);
  const [first] = readings;
  return (
    first?.part === 0
      ? solanaInWords(first, names, advice(readings))
      : batchInWords(readings, names, advice(readings))
  ).map(sentence);
}
