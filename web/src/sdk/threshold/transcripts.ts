// The domain-separated bytes that passkeys and proofs of possession sign.
import { sha256 } from "@noble/hashes/sha2.js";
import { base64urlnopad } from "@scure/base";
import { string, struct } from "../near/borsh.js";

/** Whose key it is, and at which relying party. Every transcript binds both. */
export interface Scope {
  readonly accountId: string;
  readonly rpId: string;
}

export type Intent =
  | readonly ["register" | "link"]
  | readonly ["keygen", clientVerifyingShareB64u: string, epoch: string]
  | readonly ["session", policyDigestB64u: string]
  | readonly ["sign", relayerKeyId: string, purpose: string, ...digestsB64u: string[]]
  | readonly ["retire", relayerKeyId: string];

export const b64u = (data: Uint8Array) => base64urlnopad.encode(data);

const fields = (...texts: string[]) => struct(...texts.map(string));

export const intentDigest = ({ accountId, rpId }: Scope, [type, ...parts]: Intent): Uint8Array =>
  sha256(fields("QUORATE_THRESHOLD_INTENT_V1", type, accountId, rpId, ...parts));

export const challenge = (nonceB64u: string, intent: Uint8Array): Uint8Array =>
  sha256(fields("QUORATE_THRESHOLD_CHALLENGE_V1", nonceB64u, b64u(intent)));

const possession = (role: string, { accountId, rpId }: Scope, ...shares: Uint8Array[]) =>
  fields("QUORATE_THRESHOLD_POP_V1", role, accountId, rpId, ...shares.map(b64u));

export const clientPossession = (scope: Scope, client: Uint8Array) =>
  possession("client", scope, client);

export const relayerPossession = (scope: Scope, client: Uint8Array, relayer: Uint8Array) =>
  possession("relayer", scope, client, relayer);

/** The hash of a flat object as compact JSON with sorted keys. */
export const policyDigest = (policy: object): Uint8Array =>
  sha256(new TextEncoder().encode(JSON.stringify(policy, Object.keys(policy).sort())));
