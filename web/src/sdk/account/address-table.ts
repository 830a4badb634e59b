import { malformed } from "../near/borsh.js";
import type { Reader } from "./reader.js";

/** What a version 0 transaction takes from one lookup table. Only the node vouches for it. */
export interface AddressTable {
  readonly address: string;
  readonly entries: readonly { readonly index: number; readonly address: string }[];
}

export function readAddressTable(reader: Reader): AddressTable {
  const address = reader.base58();
  const entries = reader.some(() => ({ index: reader.u8(), address: reader.base58() }));
  if (entries.some(({ index }, at) => index <= (entries[at - 1]?.index ?? -1))) {
    throw malformed("a lookup table's entries are not in the order of their indexes");
  }
  return { address, entries };
}
