// Session keys live in this page's memory, cannot be exported, and serve only the log-in that made
// them.
import { keyProver, type Prover } from "../../sdk/index.js";
import type { Visit } from "../visit.js";

const held = new WeakMap<Visit, Map<string, Prover>>();

/** Returns its public key. It has no power until a signer approves it. */
export async function newSessionKey(visit: Visit): Promise<string> {
  const pair = (await crypto.subtle.generateKey("Ed25519", false, ["sign"]).catch((cause) => {
    throw new Error("This browser cannot make the Ed25519 key that a session needs.", { cause });
  })) as CryptoKeyPair;
  const prover = keyProver(
    new Uint8Array(await crypto.subtle.exportKey("raw", pair.publicKey)),
    async (digest) =>
      new Uint8Array(await crypto.subtle.sign("Ed25519", pair.privateKey, Uint8Array.from(digest))),
  );
  held.set(visit, (held.get(visit) ?? new Map()).set(prover.key, prover));
  return prover.key;
}

export const sessionProver = (visit: Visit, key: string) => held.get(visit)?.get(key);
