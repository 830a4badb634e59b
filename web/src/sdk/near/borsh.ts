// The part of Borsh that NEAR's types need. A value that would not survive exactly is refused.
import { numberToBytesLE } from "@noble/curves/utils.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { QuorateError } from "../errors.js";

/** A bigint, a decimal string, or a number up to 2^53 - 1. */
export type Integer = bigint | string | number;

export const malformed = (message: string) => new QuorateError("invalid_body", message);

export function unsigned(value: Integer, bits: number): bigint {
  const exact = typeof value !== "number" || Number.isSafeInteger(value);
  if (!exact || !/^\d+$/.test(String(value)) || BigInt(value) >> BigInt(bits) !== 0n) {
    throw malformed(`${value} is not an exact u${bits}; give large values as a bigint or a string`);
  }
  return BigInt(value);
}

const littleEndian =
  (size: number) =>
  (value: Integer): Uint8Array =>
    numberToBytesLE(unsigned(value, 8 * size), size);

export const u8 = littleEndian(1);
export const u16 = littleEndian(2);
export const u32 = littleEndian(4);
export const u64 = littleEndian(8);
export const u128 = littleEndian(16);

export const struct = (...fields: Uint8Array[]): Uint8Array => concatBytes(...fields);

export const variant = (index: number, ...fields: Uint8Array[]) => struct(u8(index), ...fields);

export const bytes = (value: Uint8Array) => struct(u32(value.length), value);

export function string(value: string): Uint8Array {
  // UTF-8 cannot hold half a surrogate pair, and encoders differ in what they put there.
  if (typeof value !== "string" || /\p{Surrogate}/u.test(value)) {
    throw malformed("expected well-formed text");
  }
  return bytes(utf8ToBytes(value));
}

export function fixed(value: Uint8Array, size: number, what: string): Uint8Array {
  if (value.length !== size) {
    throw malformed(`${what} must be ${size} bytes, not ${value.length}`);
  }
  return value;
}

export const vector = <T>(items: readonly T[], encode: (item: T) => Uint8Array) =>
  struct(u32(items.length), ...items.map((item) => encode(item)));

export const option = <T>(value: T | null | undefined, encode: (value: T) => Uint8Array) =>
  value === undefined || value === null ? variant(0) : variant(1, encode(value));
