import { bytesToNumberLE } from "@noble/curves/utils.js";
import { base58 } from "@scure/base";
import { orRefuse } from "../errors.js";
import { malformed } from "../near/borsh.js";

// By default a decoder drops a leading byte order mark, which would hide signed bytes.
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export const decodeText = (bytes: Uint8Array) =>
  orRefuse("invalid_body", "the text is not UTF-8", () => UTF8.decode(bytes));

/** Reads a payload from front to back, and refuses whatever has no meaning. */
export class Reader {
  #rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#rest = bytes;
  }

  take(size: number): Uint8Array {
    if (size > this.#rest.length) {
      throw malformed("the payload ends too soon");
    }
    const taken = this.#rest.subarray(0, size);
    this.#rest = this.#rest.subarray(size);
    return taken;
  }

  rest(): Uint8Array {
    return this.take(this.#rest.length);
  }

  u8(): number {
    return Number(bytesToNumberLE(this.take(1)));
  }

  u16(): number {
    return Number(bytesToNumberLE(this.take(2)));
  }

  u32(): number {
    return Number(bytesToNumberLE(this.take(4)));
  }

  u64(): bigint {
    return bytesToNumberLE(this.take(8));
  }

  u128(): bigint {
    return bytesToNumberLE(this.take(16));
  }

  sized(): Uint8Array {
    return this.take(this.u32());
  }

  text(): string {
    return decodeText(this.sized());
  }

  base58(size = 32): string {
    return base58.encode(this.take(size));
  }

  /** The option that the next byte numbers. */
  pick<T>(what: string, options: readonly T[]): T {
    const option = options[this.u8()];
    if (option === undefined) {
      throw malformed(`the payload has an unknown ${what}`);
    }
    return option;
  }

  /** Runs the reader that the next byte numbers. */
  variant<T>(what: string, readers: readonly (() => T)[]): T {
    return this.pick(what, readers)();
  }

  list<T>(count: number, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) {
      items.push(read());
    }
    return items;
  }

  /** A list with a one-byte count, which may not be empty. */
  some<T>(read: () => T): T[] {
    const count = this.u8();
    if (count === 0) {
      throw malformed("a payload needs at least one step");
    }
    return this.list(count, read);
  }

  /** The bytes that `read` takes. */
  span(read: () => unknown): Uint8Array {
    const before = this.#rest;
    read();
    return before.subarray(0, before.length - this.#rest.length);
  }

  end(): void {
    if (this.#rest.length > 0) {
      throw malformed("the payload has bytes after its end");
    }
  }
}
