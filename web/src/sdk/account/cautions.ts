import { addressOf, type BookEntry, KNOWN_TOKENS } from "./book.js";
import { printedKey } from "./key-words.js";
import { addressesAlike, mintsAlike, outlineOf, outlinesAlike } from "./lookalikes.js";
import { keyOf, knownToken, type Names } from "./names.js";
import type { Reading } from "./reading.js";
import { type AccountSigner, canonicalKey } from "./signer.js";
import { and, quoted, WARNING } from "./words.js";

const MAX_LISTED = 3;

/** Something that voters know. */
interface Familiar extends BookEntry {
  /** Empty if it has none that people compare. */
  readonly address: string;
  readonly outline: string;
  /** How it is shown in a warning. */
  readonly words: string;
}

export const hasAddress = ({ type }: AccountSigner) =>
  type === "NATIVE" || type === "ED25519_EXTERNAL";

export function cautionsOf(readings: readonly Reading[], names: Names): string[] {
  const cautions = new Cautions(names, names.entries(), names.signers);
  const mints = readings.flatMap(({ payments }) => payments.flatMap(({ mint }) => mint ?? []));
  return [
    ...cautions.ofParties(readings.flatMap(({ parties }) => parties)),
    ...[...new Set(mints)].flatMap((mint) => cautions.ofMint(mint)),
  ];
}

/**
 * What the address book says against a payload: who is new, and what imitates something familiar.
 * Each address or name gets at most one warning of each sort, so that they cannot be made a flood.
 */
export class Cautions {
  readonly #names: Names;
  readonly #familiar: Familiar[] = [];

  /** Of the entries and signers that were agreed before. `names` may hold a payload's own too. */
  constructor(names: Names, agreed: readonly BookEntry[], signers: readonly AccountSigner[]) {
    this.#names = names;
    const { vault } = names;
    if (vault !== undefined) {
      for (const name of ["vault", "the vault"]) {
        this.#know({ kind: "PAYEE", key: keyOf(vault), name }, vault, names.party(vault));
      }
    }
    this.#know({ kind: "TOKEN", key: "", name: "SOL" }, "", "SOL");
    for (const { symbol, mint } of KNOWN_TOKENS) {
      this.#know(
        { kind: "TOKEN", key: keyOf(mint), name: symbol },
        mint,
        `${symbol} (token ${mint})`,
      );
    }
    for (const entry of agreed) {
      this.#knowEntry(entry);
    }
    // So that a payee or a new signer cannot pass for a signer's own wallet.
    for (const signer of signers.filter(hasAddress)) {
      const nameless = { kind: "SIGNER", key: canonicalKey(signer), name: "" } as const;
      this.#know(nameless, printedKey(signer), `the signer ${names.signer(signer)}`);
    }
  }

  ofParties(parties: readonly string[]): string[] {
    const lines: string[] = [];
    const strangers: string[] = [];
    for (const party of new Set(parties)) {
      const payee = { kind: "PAYEE", key: keyOf(party) } as const;
      const name = this.#names.nameOf(payee);
      if (name !== undefined) {
        lines.push(...this.#ofName({ ...payee, name }));
      } else if (party !== this.#names.vault) {
        strangers.push(party);
        lines.push(...this.ofAddress(party));
      }
    }
    const who =
      strangers.length > MAX_LISTED
        ? `the ${strangers.length} payees that are shown without a name`
        : and(strangers);
    return this.#names.hasBook && who ? [...lines, `not in the address book: ${who}`] : lines;
  }

  /** Against all that is familiar, which from then on includes this entry. */
  ofNew(entry: BookEntry): string[] {
    const lines = [
      ...(entry.kind === "PAYEE" ? this.ofAddress(addressOf(entry)) : []),
      ...(entry.kind === "TOKEN" ? this.#ofMintAddress(addressOf(entry)) : []),
      ...this.#ofName(entry),
    ];
    this.#knowEntry(entry);
    return lines;
  }

  ofAddress(address: string): string[] {
    return this.#warn(
      (each) => each.kind !== "TOKEN" && addressesAlike(address, each.address),
      (words) => `${address} looks like ${words}, but is another address`,
    );
  }

  ofMint(mint: string): string[] {
    if (knownToken(mint)) {
      return [];
    }
    const name = this.#names.symbol(mint);
    return name === undefined
      ? this.#ofMintAddress(mint)
      : this.#ofName({ kind: "TOKEN", key: keyOf(mint), name });
  }

  #ofMintAddress(mint: string): string[] {
    return this.#warn(
      (each) => each.kind === "TOKEN" && mintsAlike(mint, each.address),
      (words) => `token ${mint} looks like ${words}, but is another token`,
    );
  }

  /** Signers of one name are one person, which is no imitation. */
  #ofName(entry: BookEntry): string[] {
    const outline = outlineOf(entry.name);
    return this.#warn(
      (each) =>
        each.kind === entry.kind &&
        each.key !== entry.key &&
        (each.name.toLowerCase() === entry.name.toLowerCase()
          ? entry.kind !== "SIGNER"
          : outlinesAlike(each.outline, outline)),
      (words) => `${this.#inWords(entry)} could be taken for ${words}`,
    );
  }

  #warn(test: (each: Familiar) => boolean, line: (words: string) => string): string[] {
    const first = this.#familiar.find(test);
    return first ? [WARNING + line(first.words)] : [];
  }

  #knowEntry(entry: BookEntry): void {
    this.#know(entry, entry.kind === "SIGNER" ? "" : addressOf(entry), this.#inWords(entry));
  }

  #know(entry: BookEntry, address: string, words: string): void {
    this.#familiar.push({ ...entry, address, outline: outlineOf(entry.name), words });
  }

  #inWords(entry: BookEntry): string {
    return `${quoted(entry.name)} (${this.#names.unnamed(entry)})`;
  }
}
