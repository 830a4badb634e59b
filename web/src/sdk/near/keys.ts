// NEAR's text forms of keys, signatures and hashes, and their Borsh encodings.
import { base58 } from "@scure/base";
import { fixed, malformed, variant } from "./borsh.js";

/** In the order of NEAR's KeyType. */
const CURVES = [
  { prefix: "ed25519:", key: 32, signature: 64 },
  { prefix: "secp256k1:", key: 64, signature: 65 },
];

function tagged(text: string, kind: "key" | "signature"): Uint8Array {
  for (const [index, curve] of CURVES.entries()) {
    if (text.startsWith(curve.prefix)) {
      const data = base58.decode(text.slice(curve.prefix.length));
      return variant(index, fixed(data, curve[kind], `the ${curve.prefix} ${kind}`));
    }
  }
  throw malformed(`a ${kind} must start with ed25519: or secp256k1:`);
}

export const publicKey = (text: string) => tagged(text, "key");

export const signature = (text: string) => tagged(text, "signature");

export const hash = (text: string) => fixed(base58.decode(text), 32, "a hash");

export const ed25519Text = (data: Uint8Array) => `ed25519:${base58.encode(data)}`;
