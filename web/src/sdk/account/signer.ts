import { keccak_256 } from "@noble/hashes/sha3.js";
import { hex } from "@scure/base";
import type { Json } from "../json.js";
import { bytes, fixed, string, u8, variant } from "../near/borsh.js";
import type { Reader } from "./reader.js";

/** In the order of their tags. */
const TYPES = ["NATIVE", "P256_WEBAUTHN", "SECP256K1", "ED25519_EXTERNAL", "P256_NATIVE"] as const;

/** In the order of their bits. */
export const PERMISSIONS = ["INITIATE", "VOTE", "EXECUTE"] as const;

const KEY_SIZES = {
  NATIVE: 32,
  P256_WEBAUTHN: 33,
  SECP256K1: 64,
  ED25519_EXTERNAL: 32,
  P256_NATIVE: 33,
};

export interface AccountSigner {
  readonly type: (typeof TYPES)[number];
  /** Hex: 32 bytes for Ed25519, 33 compressed for P-256, and x and y for secp256k1. */
  readonly public_key: string;
  /** Without them, it has all three. */
  readonly permissions?: readonly (typeof PERMISSIONS)[number][];
  /** For a passkey, and nothing else. */
  readonly rp_id?: string;
}

export function readSigner(json: Json) {
  const type = json
    .allowing("type", "public_key", "permissions", "rp_id")
    .get("type")
    .choice(TYPES);
  const rp_id = json.get("rp_id").optional((each) => each.text());
  return {
    type,
    public_key: json.get("public_key").hex(KEY_SIZES[type]),
    permissions: json
      .get("permissions")
      .optional((all) => all.list((each) => each.choice(PERMISSIONS))) ?? [...PERMISSIONS],
    ...(rp_id && { rp_id }),
  } satisfies AccountSigner;
}

/** The first 32 bytes of its public key, by which proofs and votes name a signer. */
export const canonicalKey = (signer: AccountSigner) => signer.public_key.slice(0, 64);

export const may = (signer: AccountSigner, permission: (typeof PERMISSIONS)[number]) =>
  signer.permissions?.includes(permission) ?? true;

/** People know a secp256k1 signer by this, in lower case. */
export const ethereumAddress = ({ public_key }: Pick<AccountSigner, "public_key">) =>
  `0x${hex.encode(keccak_256(hex.decode(public_key)).subarray(12))}`;

export function encodeSigner(json: Json): Uint8Array {
  const { type, public_key, permissions, rp_id = "" } = readSigner(json);
  const mask = permissions.reduce((bits, each) => bits | (1 << PERMISSIONS.indexOf(each)), 0);
  return variant(TYPES.indexOf(type), bytes(hex.decode(public_key)), u8(mask), string(rp_id));
}

const PERMISSIONS_BY_MASK = Array.from({ length: 1 << PERMISSIONS.length }, (_, mask) =>
  PERMISSIONS.filter((_, bit) => mask & (1 << bit)),
);

export function decodeSigner(reader: Reader): Required<AccountSigner> {
  const type = reader.pick("signer type", TYPES);
  const key = fixed(reader.sized(), KEY_SIZES[type], `a ${type} key`);
  const permissions = reader.pick("permission", PERMISSIONS_BY_MASK);
  return { type, public_key: hex.encode(key), permissions, rp_id: reader.text() };
}
