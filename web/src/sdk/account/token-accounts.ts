import { KNOWN_TOKENS } from "./book.js";
import type { Names } from "./names.js";
import { tokenAccountOf } from "./solana.js";

/** Each search derives an address for every payee, and a payload can name hundreds of mints. */
const MAX_BOOK_SEARCHES = 8;

/** A wallet's associated token account for a mint. */
export interface Holding {
  readonly program: string;
  readonly wallet: string;
  readonly mint: string;
}

// A page reads the same payloads each time that it is drawn, and deriving is the slow part.
const MAX_REMEMBERED = 20_000;
const remembered = new Map<string, string>();

export function associatedAddress(program: string, wallet: string, mint: string): string {
  const seeds = `${program} ${wallet} ${mint}`;
  const address = remembered.get(seeds) ?? tokenAccountOf(wallet, mint, program);
  if (remembered.size >= MAX_REMEMBERED) {
    remembered.clear();
  }
  remembered.set(seeds, address);
  return address;
}

/**
 * Whose token accounts a payload names. An address is a wallet's only if it derives from that
 * wallet, so nothing here rests on anyone's word.
 */
export class TokenAccounts {
  readonly #names: Names;
  readonly #holdings = new Map<string, Holding>();
  readonly #bookSearches = new Set<string>();
  readonly #vaultSearches = new Set<string>();

  constructor(names: Names) {
    this.#names = names;
  }

  /** From now on the address is known to be this wallet's. */
  derive(program: string, wallet: string, mint: string): string {
    const address = associatedAddress(program, wallet, mint);
    this.#holdings.set(address, { program, wallet, mint });
    return address;
  }

  /** Among the wallets met so far, the vault and the book's payees. */
  ownerOf(program: string, account: string, mint: string): string | undefined {
    this.#deriveForVault(program, mint);
    const search = `${program} ${mint}`;
    if (
      !this.#holdings.has(account) &&
      this.#bookSearches.size < MAX_BOOK_SEARCHES &&
      !this.#bookSearches.has(search)
    ) {
      this.#bookSearches.add(search);
      for (const payee of this.#names.addresses("PAYEE")) {
        this.derive(program, payee, mint);
      }
    }
    const holding = this.#known(program, account);
    return holding?.mint === mint ? holding.wallet : undefined;
  }

  /** For an instruction that names no mint. It may be the vault's, for a mint with a symbol. */
  holdingOf(program: string, account: string): Holding | undefined {
    if (!this.#holdings.has(account) && !this.#vaultSearches.has(program)) {
      this.#vaultSearches.add(program);
      for (const mint of [
        ...KNOWN_TOKENS.map(({ mint }) => mint),
        ...this.#names.addresses("TOKEN"),
      ]) {
        this.#deriveForVault(program, mint);
      }
    }
    return this.#known(program, account);
  }

  #deriveForVault(program: string, mint: string): void {
    if (this.#names.vault !== undefined) {
      this.derive(program, this.#names.vault, mint);
    }
  }

  #known(program: string, account: string): Holding | undefined {
    const holding = this.#holdings.get(account);
    return holding?.program === program ? holding : undefined;
  }
}
