// The only code that sees the client's share and nonces. It runs in the worker.
import type { FrostSecret, Nonces } from "@noble/curves/abstract/frost.js";
import { ed25519, ed25519_FROST as frost } from "@noble/curves/ed25519.js";
import { bytesToNumberLE } from "@noble/curves/utils.js";
import { hkdf } from "@noble/hashes/hkdf.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { clean, utf8ToBytes } from "@noble/hashes/utils.js";
import {
  type Commitments,
  forLibrary,
  identifier,
  type Party,
  type SigningPackage,
} from "./group.js";
import { b64u, clientPossession, type Scope } from "./transcripts.js";

const { BASE, Fn } = ed25519.Point;
const SALT = utf8ToBytes("tatchi-threshold-ed25519-client-share:v1");

export class ClientShare {
  readonly #scope: Scope;
  readonly #share: Uint8Array;
  /** Nonces that have not signed yet, by their hiding commitment. */
  readonly #unspent = new Map<string, Nonces>();

  /** Wipes the seed. */
  constructor(seed: Uint8Array, scope: Scope) {
    const wide = hkdf(sha256, seed, SALT, utf8ToBytes(scope.accountId), 64);
    this.#share = Fn.toBytes(Fn.create(bytesToNumberLE(wide)));
    this.#scope = scope;
    clean(seed, wide);
  }

  verifyingShare(): Uint8Array {
    return BASE.multiply(Fn.fromBytes(this.#share)).toBytes();
  }

  /** The message is built here, so that the share alone never signs what a caller chose. */
  provePossession(): Uint8Array {
    return frost.sign(clientPossession(this.#scope, this.verifyingShare()), this.#share);
  }

  /** RFC 9591 section 5.1. */
  commit(client: Party): Commitments {
    const { nonces, commitments } = frost.commit(this.#secret(client));
    this.#unspent.set(b64u(commitments.hiding), nonces);
    return { hiding: commitments.hiding, binding: commitments.binding };
  }

  /** RFC 9591 section 5.2. The nonces are spent even if this fails: using one twice leaks the share. */
  sign(signing: SigningPackage): Uint8Array {
    const nonces = this.#unspent.get(b64u(signing.client.hiding));
    if (!nonces) {
      throw new Error("these nonces are spent");
    }
    try {
      const { keys, commitments } = forLibrary(signing);
      const secret = this.#secret(signing.group.client);
      return frost.signShare(secret, keys, nonces, commitments, signing.digest);
    } finally {
      this.discard(signing.client);
    }
  }

  discard({ hiding }: Commitments): void {
    const nonces = this.#unspent.get(b64u(hiding));
    if (nonces) {
      this.#unspent.delete(b64u(hiding));
      clean(nonces.hiding, nonces.binding);
    }
  }

  #secret(client: Party): FrostSecret {
    return { identifier: identifier(client), signingShare: this.#share } as FrostSecret;
  }
}
