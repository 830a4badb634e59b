// What signing under a prompt and under a session have in common.
import { equalBytes } from "@noble/curves/utils.js";
import { QuorateError } from "../errors.js";
import type { Json } from "../json.js";
import type { SigningRequest } from "../near/payloads.js";
import { type Key, keyFields } from "./key.js";
import { type Cosigning, cosign } from "./rounds.js";

/** The body for `authorize`. It covers every digest in the request. */
export const authorizeFields = (
  key: Key,
  { purpose, payload, items }: SigningRequest<unknown>,
) => ({
  ...keyFields(key),
  purpose,
  signing_digest_32: [...(items[0]?.digest ?? [])],
  signingPayload: payload,
  ...(items.length > 1 && { wholeBatch: true }),
});

/** Signs our own digests in order. The relayer's copies are only compared with them. */
export async function signAuthorized<T>(
  parties: Cosigning,
  { items }: SigningRequest<T>,
  reply: Json,
): Promise<T[]> {
  const authorizations = reply.get("authorizations").sized(items.length);
  const signed: T[] = [];
  for (const [index, item] of items.entries()) {
    const granted = authorizations.get(index);
    if (!equalBytes(granted.get("signingDigestB64u").b64u(), item.digest)) {
      throw new QuorateError("invalid_body", "the relayer authorised another digest");
    }
    const signature = await cosign(parties, {
      digest: item.digest,
      mpcSessionId: granted.get("mpcSessionId").text(),
      retryId: granted.get("retryId").text(),
    });
    signed.push(item.withSignature(signature));
  }
  return signed;
}
