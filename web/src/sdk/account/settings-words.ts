// The bytes of a change to an account, in words.
import { hex } from "@scure/base";
import { addressOf, decodeBookEntry, decodeBookKey } from "./book.js";
import type { Reader } from "./reader.js";
import { type AccountSigner, canonicalKey, decodeSigner, signerInWords } from "./signer.js";
import { feesUpTo, inSol, instant, listed, quoted } from "./words.js";

export interface Seats {
  readonly signers: readonly AccountSigner[];
  readonly threshold: number;
}

/** One action in words, and what it does to who sits where. */
export interface Change {
  readonly words: string;
  readonly joins?: string;
  readonly leaves?: { readonly key: string; readonly everywhere: boolean };
  /** Without an id it is a new policy, and without seats it is removed. */
  readonly policy?: { readonly id?: number; readonly seats?: Seats };
  readonly budgetOf?: number;
}

export function readChange(reader: Reader): Change {
  return reader.variant<Change>("settings action", [
    () => {
      const signer = decodeSigner(reader);
      return { words: `add the signer ${signerInWords(signer)}`, joins: canonicalKey(signer) };
    },
    () => removal(reader, false),
    () => ({ words: `set the threshold to ${reader.u16()}` }),
    () => ({ words: `set the time lock to ${reader.u32()} s` }),
    () => ({ words: "migrate to version 2, which allows external signers" }),
    () => {
      const [words, seats] = readTerms(reader);
      return { words: `create a policy: ${words}`, policy: { seats } };
    },
    () => {
      const id = reader.u32();
      const [words, seats] = readTerms(reader);
      return { words: `change policy ${id} to: ${words}`, policy: { id, seats } };
    },
    () => {
      const id = reader.u32();
      return { words: `remove policy ${id}`, policy: { id } };
    },
    () => ({ words: `cap each transaction's priority fee at ${inSol(reader.u64())}` }),
    () => {
      const id = reader.u32();
      return { words: `let policy ${id} ${feesUpTo(reader.u64(), reader.u32())}`, budgetOf: id };
    },
    () => ({
      words:
        "require every passkey, also in policies, to verify its user and not to sign in another site's frame",
    }),
    () => removal(reader, true),
    () => {
      const entry = decodeBookEntry(reader);
      return { words: `name the ${entry.kind} ${addressOf(entry)} ${quoted(entry.name)}` };
    },
    () => {
      const named = decodeBookKey(reader);
      return { words: `remove the name of the ${named.kind} ${addressOf(named)}` };
    },
  ]);
}

function removal(reader: Reader, everywhere: boolean): Change {
  const key = hex.encode(reader.take(32));
  const reach = everywhere
    ? " from the account and from every policy, and remove any policy that cannot act without it"
    : "";
  return { words: `remove the signer ${key}${reach}`, leaves: { key, everywhere } };
}

function readTerms(reader: Reader): [string, Seats] {
  const rule = reader.variant("kind of policy", [
    () => limitInWords(reader),
    () => `run any instruction of the programs ${listed(addressesIn(reader))}`,
  ]);
  const signers = reader.list(reader.u8(), () => decodeSigner(reader));
  const threshold = reader.u16();
  const time = (seconds: number, ifZero: string) => (seconds === 0 ? ifZero : instant(seconds));
  const words = [
    `${threshold} of ${listed(signers.map(signerInWords))} may ${rule}`,
    `with a time lock of ${reader.u32()} s`,
    `from ${time(reader.u32(), "now")} until ${time(reader.u32(), "it is removed")}`,
  ];
  return [words.join(", "), { signers, threshold }];
}

function limitInWords(reader: Reader): string {
  const unit = reader.variant("number of mints", [
    () => "lamports",
    () => `base units of token ${reader.base58()}`,
  ]);
  const limit = `spend up to ${reader.u64()} ${unit} every ${reader.u32()} s`;
  const destinations = addressesIn(reader);
  return `${limit}, to ${destinations.length === 0 ? "anyone" : listed(destinations)}`;
}

const addressesIn = (reader: Reader) => reader.list(reader.u8(), () => reader.base58());
