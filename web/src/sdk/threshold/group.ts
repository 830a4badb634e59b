// The public side of two-party FROST (RFC 9591). All arithmetic is @noble/curves'.
import type { FrostPublic, NonceCommitments } from "@noble/curves/abstract/frost.js";
import { ed25519, ed25519_FROST as frost } from "@noble/curves/ed25519.js";
import { type ErrorCode, QuorateError } from "../errors.js";

const { Point } = ed25519;
const { Fn } = Point;

export interface Party {
  readonly id: number;
  readonly verifyingShare: Uint8Array;
}

export interface Group {
  readonly client: Party;
  readonly relayer: Party;
  readonly publicKey: Uint8Array;
}

export interface Commitments {
  readonly hiding: Uint8Array;
  readonly binding: Uint8Array;
}

/** Everything that both parties' signature shares depend on. */
export interface SigningPackage {
  readonly group: Group;
  readonly digest: Uint8Array;
  readonly client: Commitments;
  readonly relayer: Commitments;
}

export const blame = ({ id }: Party, code: ErrorCode, message: string) =>
  new QuorateError(code, `participant ${id}: ${message}`, { facts: { culprit: id } });

/** The library throws on some bad input and returns false on the rest. */
function holds(check: () => boolean): boolean {
  try {
    return check();
  } catch {
    return false;
  }
}

/** RFC 9591 section 6.1: canonical, not the identity, and in the prime-order group. */
export function checkedPoint(encoded: Uint8Array, sender: Party): Uint8Array {
  const valid = holds(() => {
    const point = Point.fromBytes(encoded, false);
    return !point.is0() && point.isTorsionFree();
  });
  if (!valid) {
    throw blame(sender, "invalid_key", "a point is not a proper element of the group");
  }
  return encoded;
}

/** Checks both parties, and interpolates their verifying shares at zero. */
export function groupOf(client: Party, relayer: Party): Group {
  if (client.id === relayer.id || [client, relayer].some(({ id }) => id < 1 || id > 0xffff)) {
    throw new QuorateError("invalid_key", "participant ids must differ and be in 1..65535");
  }
  const weighted = (own: Party, other: Party) => {
    const lagrange = Fn.div(BigInt(other.id), Fn.create(BigInt(other.id - own.id)));
    return Point.fromBytes(checkedPoint(own.verifyingShare, own)).multiply(lagrange);
  };
  const sum = weighted(client, relayer).add(weighted(relayer, client));
  return { client, relayer, publicKey: checkedPoint(sum.toBytes(), relayer) };
}

/** It also wants R and the key in the prime-order group, where the cofactor changes nothing. */
export const verifies = (signature: Uint8Array, message: Uint8Array, key: Uint8Array) =>
  holds(() => frost.verify(signature, message, key));

export const identifier = ({ id }: Party) => frost.Identifier.fromNumber(id);

/** A package in the library's types. In signing it reads only the first commitment: the key. */
export function forLibrary({ group, client, relayer }: SigningPackage) {
  const keys = {
    signers: { min: 2, max: 2 },
    commitments: [group.publicKey],
    verifyingShares: {
      [identifier(group.client)]: group.client.verifyingShare,
      [identifier(group.relayer)]: group.relayer.verifyingShare,
    },
  } as FrostPublic;
  const commitments = [
    { ...client, identifier: identifier(group.client) },
    { ...relayer, identifier: identifier(group.relayer) },
  ] as NonceCommitments[];
  return { keys, commitments };
}

/** RFC 9591 section 5.3. Returns only a signature that verifies under the group's key. */
export function aggregate(
  signing: SigningPackage,
  clientShare: Uint8Array,
  relayerShare: Uint8Array,
): Uint8Array {
  const { group, digest } = signing;
  const { keys, commitments } = forLibrary(signing);
  const relayer = identifier(group.relayer);
  if (!holds(() => frost.verifyShare(keys, commitments, digest, relayer, relayerShare))) {
    throw blame(group.relayer, "invalid_share", "the signature share does not verify");
  }
  const shares = { [identifier(group.client)]: clientShare, [relayer]: relayerShare };
  const signature = frost.aggregate(keys, commitments, digest, shares);
  if (!verifies(signature, digest, group.publicKey)) {
    throw new QuorateError("invalid_signature", "the aggregated signature does not verify");
  }
  return signature;
}
