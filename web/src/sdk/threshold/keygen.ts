import { QuorateError } from "../errors.js";
import type { Http } from "../http.js";
import { unsigned } from "../near/borsh.js";
import type { Passkey } from "./approval.js";
import { blame, groupOf, verifies } from "./group.js";
import { confirmedKey, type KeyRecord, toRecord } from "./key.js";
import type { WireCredential } from "./passkey.js";
import type { ShareWorker } from "./share-worker.js";
import { b64u, type Intent, relayerPossession } from "./transcripts.js";

export interface KeygenRequest {
  readonly passkey: Passkey;
  readonly verifyingShare: Uint8Array;
  /** Without it, the relayer gives the newest key that is not retired. */
  readonly epoch?: bigint | undefined;
}

export const keygenIntent = ({ verifyingShare, epoch }: KeygenRequest): Intent => [
  "keygen",
  b64u(verifyingShare),
  String(epoch ?? ""),
];

/** Exchanges verifying shares and proofs of possession, and takes nothing else on trust. */
export async function keygen(
  http: Http,
  { passkey, verifyingShare, epoch: wanted }: KeygenRequest,
  worker: ShareWorker,
  approval: WireCredential,
): Promise<KeyRecord> {
  const reply = await http.post("keygen", {
    nearAccountId: passkey.accountId,
    clientVerifyingShareB64u: b64u(verifyingShare),
    clientProofB64u: b64u(await worker.provePossession()),
    epoch: wanted?.toString(),
    webauthn_authentication: approval,
  });
  const client = { id: reply.get("clientParticipantId").integer(), verifyingShare };
  const relayer = {
    id: reply.get("relayerParticipantId").integer(),
    verifyingShare: reply.get("relayerVerifyingShareB64u").b64u(),
  };
  const group = groupOf(client, relayer);

  // The relayer answers second. Without this proof it could pick a share that cancels ours.
  const statement = relayerPossession(passkey, verifyingShare, relayer.verifyingShare);
  if (!verifies(reply.get("relayerProofB64u").b64u(), statement, relayer.verifyingShare)) {
    throw blame(relayer, "invalid_proof", "the proof of possession does not verify");
  }
  const publicKey = confirmedKey(group, reply.get("publicKey"), reply.get("relayerKeyId"));
  const epoch = unsigned(reply.get("epoch").text(), 64);
  if (wanted !== undefined && epoch !== wanted) {
    throw new QuorateError("invalid_body", `asked for epoch ${wanted}, but got ${epoch}`);
  }
  const key = { ...passkey, epoch, group, publicKey };
  return toRecord(key, http.serverUrl, reply.get("shareDerivation").text());
}
