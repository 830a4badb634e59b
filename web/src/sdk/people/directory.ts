import { type AccountSigner, readSigner } from "../account/signer.js";
import type { Json } from "../json.js";

/** A set of roles that people are usually given. */
export interface Preset {
  readonly name: string;
  readonly description: string;
  readonly roles: readonly string[];
}

/** What somebody may do. Scopes that the asker lacks are left out, except for `*`. */
export interface Standing {
  readonly name: string;
  readonly roles: readonly string[];
  readonly scopes: readonly string[];
  /** The one with exactly these roles. An admin may have more. */
  readonly preset: Preset | undefined;
}

/** A key that logs its person in, and that accounts can have as a signer. */
export interface PersonKey {
  readonly kind: "passkey" | "ethereum" | "solana";
  readonly signer: AccountSigner;
  /** Checksummed (EIP-55), or Base58. A passkey has none. */
  readonly address: string | undefined;
}

export interface DirectoryEntry extends Standing {
  /** They cannot log in, but their keys stay signers until each account removes them. */
  readonly revoked: boolean;
  /** Whether the asker may revoke them. */
  readonly revocable: boolean;
  /** Any passkey comes first, then wallets from the oldest on. */
  readonly keys: readonly PersonKey[];
}

export interface PendingInvitation extends Standing {
  /** Absent if the operator made it. */
  readonly by: string | undefined;
  readonly expiresAt: Date;
}

/** By the key alone, so a Solana wallet is found as either Ed25519 type. */
export const ownerOf = (directory: readonly DirectoryEntry[], { public_key }: AccountSigner) =>
  directory.find(({ keys }) =>
    keys.some(({ signer }) => signer.public_key === public_key.toLowerCase()),
  );

/** The names of those who would hold more than one vote. Only linked keys can be counted. */
export function peopleWithSeveralVotes(
  directory: readonly DirectoryEntry[],
  signers: readonly AccountSigner[],
): string[] {
  const voters = signers
    .filter(({ permissions }) => permissions?.includes("VOTE") ?? true)
    .map((signer) => ownerOf(directory, signer));
  return directory
    .filter((person) => voters.indexOf(person) !== voters.lastIndexOf(person))
    .map(({ name }) => name);
}

export const texts = (list: Json) => list.list((item) => item.text());

export const readPreset = (json: Json): Preset => ({
  name: json.get("name").text(),
  description: json.get("description").text(),
  roles: texts(json.get("roles")),
});

export const readEntry = (json: Json): DirectoryEntry => ({
  ...readStanding(json),
  revoked: json.get("revoked").boolean(),
  revocable: json.get("revocable").boolean(),
  keys: json.get("keys").list((key) => ({
    kind: key.get("kind").choice(["passkey", "ethereum", "solana"]),
    signer: readSigner(key.get("signer")),
    address: key.get("address").optional((address) => address.text()),
  })),
});

export const readInvitation = (json: Json): PendingInvitation => ({
  ...readStanding(json),
  by: json.get("by").optional((name) => name.text()),
  expiresAt: new Date(Number(json.get("expires_at_ms").u64())),
});

export const readStanding = (json: Json): Standing => ({
  name: json.get("name").text(),
  roles: texts(json.get("roles")),
  scopes: texts(json.get("scopes")),
  preset: json.get("preset").optional(readPreset),
});
