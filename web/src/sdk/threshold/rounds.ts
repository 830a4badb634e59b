// The two FROST rounds with the relayer, for one authorised digest.
import { equalBytes } from "@noble/curves/utils.js";
import { QuorateError } from "../errors.js";
import type { Http } from "../http.js";
import type { Json } from "../json.js";
import { aggregate, blame, type Commitments, checkedPoint, type Group } from "./group.js";
import type { Key } from "./key.js";
import type { ShareWorker } from "./share-worker.js";
import { b64u } from "./transcripts.js";

const RETRIES = 3;
const FIRST_BACKOFF_MS = 250;
const LONGEST_WAIT_MS = 10_000;

export interface Cosigning {
  readonly http: Http;
  readonly key: Key;
  readonly worker: ShareWorker;
}

export interface Authorization {
  readonly digest: Uint8Array;
  readonly mpcSessionId: string;
  readonly retryId: string;
}

/** A round is never sent again. After a transient failure, both start over with new nonces. */
export async function cosign(parties: Cosigning, granted: Authorization): Promise<Uint8Array> {
  const renew = async () => {
    const reply = await parties.http.post("authorize/retry", { retryId: granted.retryId });
    return reply.get("mpcSessionId").text();
  };
  for (let retries = 0; ; retries++) {
    try {
      const mpcSessionId = retries === 0 ? granted.mpcSessionId : await renew();
      return await runRounds(parties, granted.digest, mpcSessionId);
    } catch (error) {
      if (!(error instanceof QuorateError && error.transient) || retries === RETRIES) {
        throw error;
      }
      await backOff(retries, error);
    }
  }
}

function backOff(retries: number, { facts }: QuorateError): Promise<void> {
  // The jitter keeps clients that failed together from coming back together.
  const backoff = FIRST_BACKOFF_MS * 2 ** retries * (1 + Math.random());
  const wait = Math.max(backoff, Number(facts.retry_after_ms) || 0);
  return new Promise((resolve) => setTimeout(resolve, Math.min(wait, LONGEST_WAIT_MS)));
}

async function runRounds(
  { http, key, worker }: Cosigning,
  digest: Uint8Array,
  mpcSessionId: string,
): Promise<Uint8Array> {
  const { group } = key;
  const client = await worker.commit(group.client);
  try {
    const init = await http.post("sign/init", {
      mpcSessionId,
      relayerKeyId: key.publicKey,
      nearAccountId: key.accountId,
      signingDigestB64u: b64u(digest),
      clientCommitments: { hiding: b64u(client.hiding), binding: b64u(client.binding) },
    });
    const signing = { group, digest, client, relayer: relayerCommitments(init, group, client) };
    const clientShare = await worker.sign(signing);
    const final = await http.post("sign/finalize", {
      signingSessionId: init.get("signingSessionId").text(),
      clientSignatureShareB64u: b64u(clientShare),
    });
    const relayerShare = final.get("relayerSignatureSharesById").get(group.relayer.id).b64u();
    return aggregate(signing, clientShare, relayerShare);
  } catch (error) {
    await worker.discard(client);
    throw error;
  }
}

/** Checks the reply to `sign/init` against what was sent and what was recorded at keygen. */
function relayerCommitments(init: Json, { client, relayer }: Group, sent: Commitments) {
  const byId = init.get("commitmentsById").sized(2);
  const read = (id: number, name: keyof Commitments) => byId.get(id).get(name).b64u();
  if (
    !equalBytes(read(client.id, "hiding"), sent.hiding) ||
    !equalBytes(read(client.id, "binding"), sent.binding)
  ) {
    throw blame(relayer, "invalid_body", "the client's commitments came back changed");
  }
  const verifyingShare = init.get("relayerVerifyingSharesById").get(relayer.id).b64u();
  if (!equalBytes(verifyingShare, relayer.verifyingShare)) {
    throw blame(relayer, "invalid_key", "the verifying share is not the recorded one");
  }
  return {
    hiding: checkedPoint(read(relayer.id, "hiding"), relayer),
    binding: checkedPoint(read(relayer.id, "binding"), relayer),
  };
}
