// The names that an account's signers have agreed on, and the symbols that are built in.
import { base58, hex } from "@scure/base";
import type { Json } from "../json.js";
import { string, struct, u8 } from "../near/borsh.js";
import type { Reader } from "./reader.js";
import { address } from "./solana.js";

/** In the order of their tags. */
const KINDS = ["SIGNER", "PAYEE", "TOKEN"] as const;

/** A name for a signer's canonical key, a payee's wallet, or a mint, whose name is its symbol. */
export interface BookEntry {
  readonly kind: (typeof KINDS)[number];
  /** In hex. What you give may also be a Solana address. */
  readonly key: string;
  readonly name: string;
}

export type BookKey = Omit<BookEntry, "name">;

/** Mints on Solana's main cluster. KnownTokens.java must agree. */
export const KNOWN_TOKENS: readonly { symbol: string; mint: string; decimals: number }[] = [
  { symbol: "USDC", mint: "EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v", decimals: 6 },
  { symbol: "USDT", mint: "Es9vMFrzaCERmJfrF4H2FYD4KCoNkY11McCe8BenwNYB", decimals: 6 },
  { symbol: "PYUSD", mint: "2b1kV6DkPAnxd5ixfnxCpjxmKwqjjaYmCZfHsFu24GXo", decimals: 6 },
  { symbol: "EURC", mint: "HzwqbKZw8HxMN6bF2yFZNrht3c2iXXzpKcFu7uBEDKtr", decimals: 6 },
  { symbol: "wSOL", mint: "So11111111111111111111111111111111111111112", decimals: 9 },
];

/** A payee's wallet or a token's mint, in Base58. */
export const addressOf = ({ key }: BookKey) => base58.encode(hex.decode(key));

export const readBookEntry = (json: Json): BookEntry => ({
  ...readBookKey(json),
  name: json.get("name").text(),
});

function readBookKey(json: Json): BookKey {
  const key = json.get("key");
  return {
    kind: json.get("kind").choice(KINDS),
    // No address is 64 characters long.
    key: key.text().length < 64 ? hex.encode(address(key.text())) : key.hex(32),
  };
}

export function encodeBookKey(json: Json): Uint8Array {
  const { kind, key } = readBookKey(json);
  return struct(u8(KINDS.indexOf(kind)), hex.decode(key));
}

export const encodeBookEntry = (json: Json) =>
  struct(encodeBookKey(json), string(json.get("name").text()));

export const decodeBookKey = (reader: Reader): BookKey => ({
  kind: reader.pick("kind of name", KINDS),
  key: hex.encode(reader.take(32)),
});

export const decodeBookEntry = (reader: Reader): BookEntry => ({
  ...decodeBookKey(reader),
  name: reader.text(),
});
