import { createHash } from "node:crypto";

export const fromHex = (hex) => Buffer.from(hex, "hex");

/** The hash of the parts joined, with strings taken as UTF-8. */
export const sha256 = (...parts) =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest();

const littleEndian = (size) => (value) =>
  fromHex(
    BigInt(value)
      .toString(16)
      .padStart(2 * size, "0"),
  ).reverse();

export const u8 = littleEndian(1);
export const u16 = littleEndian(2);
export const u32 = littleEndian(4);
export const u64 = littleEndian(8);

/** A copy with the lowest bit of one byte flipped. */
export function flipped(bytes, offset) {
  const copy = Buffer.from(bytes);
  copy[offset] ^= 1;
  return copy;
}
