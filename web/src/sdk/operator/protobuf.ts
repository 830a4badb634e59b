import { Reader } from "../account/reader.js";
import { malformed } from "../near/borsh.js";

const VARINT = 0n;
const DELIMITED = 2n;

/** A protobuf message of integers, bytes and messages. An absent field reads as zero or empty. */
export class Protobuf {
  readonly #fields: { tag: number; value: bigint | Uint8Array }[] = [];

  constructor(bytes: Uint8Array) {
    const reader = new Reader(bytes);
    let left = bytes.length;
    const varint = () => {
      let value = 0n;
      for (let shift = 0n; shift < 70n; shift += 7n) {
        const byte = reader.u8();
        left--;
        value |= BigInt(byte & 0x7f) << shift;
        if (byte < 0x80) {
          return BigInt.asUintN(64, value);
        }
      }
      throw malformed("a protobuf integer is too long");
    };
    while (left > 0) {
      const key = varint();
      const tag = Number(key >> 3n);
      if ((key & 7n) === VARINT) {
        this.#fields.push({ tag, value: varint() });
      } else if ((key & 7n) === DELIMITED) {
        const value = reader.take(Number(varint()));
        left -= value.length;
        this.#fields.push({ tag, value });
      } else {
        throw malformed(`protobuf field ${tag} has an unexpected type`);
      }
    }
  }

  u64(tag: number): bigint {
    return this.#values(tag).findLast((value) => typeof value === "bigint") ?? 0n;
  }

  bytes(tag: number): Uint8Array {
    return this.#delimited(tag).at(-1) ?? new Uint8Array();
  }

  message(tag: number): Protobuf {
    return new Protobuf(this.bytes(tag));
  }

  repeated(tag: number): Protobuf[] {
    return this.#delimited(tag).map((bytes) => new Protobuf(bytes));
  }

  #delimited(tag: number) {
    return this.#values(tag).filter((value) => typeof value !== "bigint");
  }

  #values(tag: number) {
    return this.#fields.filter((field) => field.tag === tag).map((field) => field.value);
  }
}
