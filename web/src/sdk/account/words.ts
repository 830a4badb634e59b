// How values are shown to someone who is about to sign. Nothing is rounded or shortened.
// Phrases.java must agree.
import { hex } from "@scure/base";
import { decodeText } from "./reader.js";

export const WARNING = "WARNING: ";
export const NOT_UNDERSTOOD = "NOT UNDERSTOOD: ";
export const SOL_DECIMALS = 9;

// All that shows as nothing or as a blank, but for the space. Printable.java must agree.
const HIDDEN =
  /(?! )[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800\ufffc\u{13441}\u{13442}\u{1d159}]|\u{16fe4}/gu;

const APOSTROPHE = "['`\u00b4\u02b9\u02bb-\u02bd\u2018-\u201b\u2032]";
const QUOTE =
  '["\u02ba\u02dd\u02ee\u05f4\u201c-\u201f\u2033\u2036\u275d\u275e\u3003\u301d-\u301f\uff02]';
/** The backslash, and all that could pass for a closing quote, as two apostrophes can. */
const ESCAPED = new RegExp(`\\\\|${QUOTE}|(?<=${APOSTROPHE})${APOSTROPHE}`, "g");

const UNITS = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
] as const;

/** Whether a line of a payload's words must stand out. */
export const isWarning = (line: string) =>
  line.startsWith(WARNING) || line.startsWith(NOT_UNDERSTOOD);

/** A line must begin with a word of ours, never with an address or someone's text. */
export const sentence = (line: string) => line.charAt(0).toUpperCase() + line.slice(1);

/** Someone else's text, which can neither close its quotes, start a line nor hide a character. */
export const quoted = (text: string) =>
  `"${text.replace(ESCAPED, "\\$&").replace(HIDDEN, codeOf)}"`;

function codeOf(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16);
  return digits.length > 4 ? `\\u{${digits}}` : `\\u${digits.padStart(4, "0")}`;
}

export function textOf(bytes: Uint8Array): string | undefined {
  try {
    return decodeText(bytes);
  } catch {
    return undefined;
  }
}

export function textOrHex(bytes: Uint8Array): string {
  const text = textOf(bytes);
  return text === undefined ? `0x${hex.encode(bytes)}` : quoted(text);
}

/** The reverse of `baseUnits`. */
export function fromBaseUnits(baseUnits: bigint, decimals: number): string {
  const unit = 10n ** BigInt(decimals);
  const fraction = String(baseUnits % unit)
    .padStart(decimals, "0")
    .replace(/0+$/, "");
  return `${baseUnits / unit}${fraction && `.${fraction}`}`;
}

export const inSol = (lamports: bigint) => `${fromBaseUnits(lamports, SOL_DECIMALS)} SOL`;

/** Such as "2 days" or "1 hour 30 minutes". */
export function durationInWords(seconds: number): string {
  const parts: string[] = [];
  let left = seconds;
  for (const [name, length] of UNITS) {
    if (left >= length) {
      parts.push(count(Math.floor(left / length), name));
      left %= length;
    }
  }
  return parts.join(" ") || "0 seconds";
}

export const every = (seconds: number) =>
  `every ${durationInWords(seconds).replace(/^1 (?=[a-z]+$)/, "")}`;

export const feesUpTo = (lamports: bigint, periodSeconds: number) =>
  `spend up to ${inSol(lamports)} on fees and rent ${every(periodSeconds)}`;

export const count = (number: number, noun: string) =>
  `${number} ${noun}${number === 1 ? "" : "s"}`;

/** Such as "a, b and c". */
export const and = (items: readonly string[]) =>
  items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;

export const listed = (items: readonly string[]) => `[${items.join(", ")}]`;

export const instant = (seconds: number) =>
  new Date(seconds * 1000).toISOString().replace(".000", "");
