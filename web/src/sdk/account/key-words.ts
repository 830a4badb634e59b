// A signer's key as its owner knows it. KeyWords.java must agree.
import { keccak_256 } from "@noble/hashes/sha3.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { base58, hex } from "@scure/base";
import { type AccountSigner, ethereumAddress } from "./signer.js";

/** 80 bits of x: short to read, and still too many to make another key that prints the same. */
const PASSKEY_DIGITS = 20;

/** A Solana or Ethereum address, "passkey 3f9a-12c4-77b0-e1d2-09ab", or "p256:" and hex. */
export function printedKey(signer: Pick<AccountSigner, "type" | "public_key">): string {
  const key = signer.public_key.toLowerCase();
  switch (signer.type) {
    case "NATIVE":
    case "ED25519_EXTERNAL":
      return base58.encode(hex.decode(key));
    case "SECP256K1":
      return checksummed(ethereumAddress(signer));
    case "P256_WEBAUTHN":
      return `passkey ${key.slice(2, 2 + PASSKEY_DIGITS).replace(/(.{4})(?!$)/g, "$1-")}`;
    case "P256_NATIVE":
      return `p256:${key}`;
  }
}

/** EIP-55: a letter is a capital where the hash of the lower-case address has a high digit. */
export function checksummed(address: string): string {
  const digits = address.slice(2).toLowerCase();
  const hash = hex.encode(keccak_256(utf8ToBytes(digits)));
  return `0x${digits.replace(/[a-f]/g, (each, at) => (hash.charAt(at) >= "8" ? each.toUpperCase() : each))}`;
}
