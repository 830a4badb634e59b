import { base58, hex } from "@scure/base";
import { addressOf, type BookEntry, type BookKey, KNOWN_TOKENS } from "./book.js";
import { printedKey } from "./key-words.js";
import { type AccountSigner, canonicalKey } from "./signer.js";
import type { Account } from "./state.js";
import { fromBaseUnits, quoted } from "./words.js";

/** What the server allows as a symbol. Anything else that it sends is quoted. */
const SYMBOL = /^[A-Za-z][\w.-]{0,15}$/;

const KINDS_OF_KEY = {
  NATIVE: "Solana key ",
  ED25519_EXTERNAL: "external Ed25519 key ",
  SECP256K1: "Ethereum address ",
  P256_WEBAUTHN: "",
  P256_NATIVE: "key ",
};

export const knownToken = (mint: string) => KNOWN_TOKENS.find((token) => token.mint === mint);

export const keyOf = (address: string) => hex.encode(base58.decode(address));

/** From the built-in list or the account's book, and never from the token itself. */
export const symbolOf = (mint: string, account: Pick<Account, "book">) =>
  new Names(undefined, account.book, []).symbol(mint);

/**
 * What one account calls addresses, tokens and signers. A name stands beside an address, never in
 * its place. Only a built-in symbol stands alone.
 */
export class Names {
  readonly #entries = new Map<string, BookEntry>();

  constructor(
    readonly vault: string | undefined,
    book: readonly BookEntry[] | undefined,
    readonly signers: readonly AccountSigner[],
    readonly hasBook = book !== undefined,
  ) {
    for (const entry of book ?? []) {
      this.#entries.set(slotOf(entry), this.#entries.get(slotOf(entry)) ?? entry);
    }
  }

  /** Without an account, for the bytes alone. */
  static of(account?: Account): Names {
    return account
      ? new Names(account.vault_address, account.book, [
          ...account.settings.members.map(({ signer }) => signer),
          ...account.policies.flatMap(({ terms }) => terms.signers),
        ])
      : new Names(undefined, undefined, []);
  }

  /** With what a payload adds. A key keeps the name that was agreed before. */
  and(named: readonly BookEntry[], added: readonly AccountSigner[]): Names {
    const book = [...this.entries(), ...named];
    return new Names(this.vault, book, [...this.signers, ...added], this.hasBook);
  }

  party(address: string): string {
    return address === this.vault
      ? `the vault (${address})`
      : this.#named({ kind: "PAYEE", key: keyOf(address) }, address);
  }

  symbol(mint: string): string | undefined {
    return knownToken(mint)?.symbol ?? this.nameOf({ kind: "TOKEN", key: keyOf(mint) });
  }

  token(mint: string): string {
    const symbol = this.symbol(mint);
    if (symbol === undefined) {
      return `token ${mint}`;
    }
    return knownToken(mint)
      ? symbol
      : `${SYMBOL.test(symbol) ? symbol : quoted(symbol)} (token ${mint})`;
  }

  /** Of SOL, without a mint. */
  amount(baseUnits: bigint, decimals: number, mint?: string): string {
    const number = fromBaseUnits(baseUnits, decimals);
    return mint === undefined
      ? `${number} SOL`
      : `${number} ${this.symbol(mint) === undefined ? "of " : ""}${this.token(mint)}`;
  }

  /** Where the bytes do not state the decimals. */
  units(baseUnits: bigint, mint: string): string {
    const known = knownToken(mint);
    return known
      ? this.amount(baseUnits, known.decimals, mint)
      : `${baseUnits} base units of ${this.token(mint)}`;
  }

  signer(signer: AccountSigner): string {
    return this.#named({ kind: "SIGNER", key: canonicalKey(signer) }, keyInWords(signer));
  }

  /** By its canonical key, which is all that can be shown of a signer without a seat. */
  signerOf(key: string): string {
    return this.#named({ kind: "SIGNER", key }, this.unnamed({ kind: "SIGNER", key }));
  }

  /** What a key of this kind is, without its name. */
  unnamed(named: BookKey): string {
    if (named.kind !== "SIGNER") {
      return `${named.kind === "TOKEN" ? "token " : ""}${addressOf(named)}`;
    }
    const signer = this.signers.find((each) => canonicalKey(each) === named.key);
    return signer ? keyInWords(signer) : `key ${named.key}`;
  }

  entries(): BookEntry[] {
    return [...this.#entries.values()];
  }

  addresses(kind: BookKey["kind"]): string[] {
    return this.entries()
      .filter((entry) => entry.kind === kind)
      .map(addressOf);
  }

  nameOf(named: BookKey): string | undefined {
    return this.#entries.get(slotOf(named))?.name;
  }

  #named(named: BookKey, unnamed: string): string {
    const name = this.nameOf(named);
    return name === undefined ? unnamed : `${quoted(name)} (${unnamed})`;
  }
}

export const slotOf = ({ kind, key }: BookKey) => `${kind} ${key}`;

const keyInWords = (signer: AccountSigner) =>
  `${KINDS_OF_KEY[signer.type]}${printedKey(signer)}${signer.rp_id ? ` at ${quoted(signer.rp_id)}` : ""}`;
