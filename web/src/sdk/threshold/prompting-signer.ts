import type { Http } from "../http.js";
import type { SigningRequest } from "../near/payloads.js";
import { approveAndUnlock } from "./approval.js";
import { authorizeFields, signAuthorized } from "./authorize.js";
import type { Key } from "./key.js";
import { ShareWorker } from "./share-worker.js";
import { BaseSigner } from "./signer.js";
import { b64u, type Intent } from "./transcripts.js";

/** Each call takes one prompt, bound to its digests, and the share lasts only for that call. */
export class PromptingSigner extends BaseSigner {
  readonly #http: Http;
  readonly #key: Key;

  constructor(http: Http, key: Key) {
    super(key);
    this.#http = http;
    this.#key = key;
  }

  protected override sign<T>(request: SigningRequest<T>): Promise<T[]> {
    const [http, key] = [this.#http, this.#key];
    const digests = request.items.map(({ digest }) => b64u(digest));
    const intent: Intent = ["sign", key.publicKey, request.purpose, ...digests];
    return ShareWorker.during(async (worker) => {
      const reply = await http.post("authorize", {
        ...authorizeFields(key, request),
        webauthn_authentication: await approveAndUnlock(http, key, intent, worker),
      });
      return signAuthorized({ http, key, worker }, request, reply);
    });
  }
}
