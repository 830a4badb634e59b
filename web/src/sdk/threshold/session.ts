import { randomBytes } from "@noble/hashes/utils.js";
import { QuorateError } from "../errors.js";
import type { Credentials, Http } from "../http.js";
import type { Json } from "../json.js";
import type { SigningRequest } from "../near/payloads.js";
import { approveAndUnlock } from "./approval.js";
import { authorizeFields, signAuthorized } from "./authorize.js";
import { type Key, keyFields } from "./key.js";
import type { Cosigning } from "./rounds.js";
import { ShareWorker } from "./share-worker.js";
import { BaseSigner, type Signer } from "./signer.js";
import { b64u, type Intent, policyDigest } from "./transcripts.js";

/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The relayer may grant less time and fewer uses than are asked for. */
export interface SessionOptions {
  /** A `jwt` (the default) is kept in memory. A `cookie` is HttpOnly. */
  kind?: "jwt" | "cookie";
  /** Five minutes by default. */
  ttlMs?: number;
  /** Five by default. Each signature costs one. */
  uses?: number;
}

/** Signs without prompts. Its worker holds the share until logout, expiry or the last use. */
export interface Session extends Signer {
  readonly expiresAt: Date;
  /** As of the relayer's latest reply. */
  readonly remainingUses: number;
  /** Drops the share, even if the relayer cannot be reached, and then revokes the session. */
  logout(): Promise<void>;
}

export class WorkerSession extends BaseSigner implements Session {
  readonly expiresAt: Date;
  readonly #parties: Cosigning;
  readonly #credentials: Credentials;
  readonly #expiry: ReturnType<typeof setTimeout>;
  #remainingUses: number;
  #callsInFlight = 0;

  static async open(http: Http, key: Key, options: SessionOptions): Promise<Session> {
    const { kind = "jwt", ttlMs = 300_000, uses = 5 } = options;
    const policy = {
      version: "threshold_session_v1",
      nearAccountId: key.accountId,
      rpId: key.rpId,
      relayerKeyId: key.publicKey,
      sessionId: b64u(randomBytes(16)),
      participantIds: [key.group.client.id, key.group.relayer.id].sort((a, b) => a - b),
      ttlMs,
      remainingUses: uses,
    };
    const intent: Intent = ["session", b64u(policyDigest(policy))];
    const cookie = kind === "cookie";
    const worker = new ShareWorker();
    try {
      const body = {
        ...keyFields(key),
        sessionPolicy: policy,
        sessionKind: kind,
        webauthn_authentication: await approveAndUnlock(http, key, intent, worker),
      };
      const grant = await http.post("session", body, { cookie });
      const credentials = cookie ? { cookie } : { bearer: grant.get("jwt").text() };
      return new WorkerSession({ http, key, worker }, credentials, grant, ttlMs);
    } catch (error) {
      worker.close();
      throw error;
    }
  }

  private constructor(parties: Cosigning, credentials: Credentials, grant: Json, ttlMs: number) {
    super(parties.key);
    this.expiresAt = new Date(grant.get("expiresAt").text());
    this.#remainingUses = grant.get("remainingUses").integer();
    this.#parties = parties;
    this.#credentials = credentials;
    // Timed by what the user approved: `expiresAt` is the relayer's word, on another clock.
    this.#expiry = setTimeout(() => this.#end(), Math.min(ttlMs, LONGEST_TIMER_MS));
  }

  get remainingUses(): number {
    return this.#remainingUses;
  }

  async logout(): Promise<void> {
    this.#end();
    await this.#parties.http.post("logout", {}, this.#credentials);
  }

  protected override async sign<T>(request: SigningRequest<T>): Promise<T[]> {
    const { http, key, worker } = this.#parties;
    worker.checkOpen();
    this.#callsInFlight++;
    try {
      const reply = await http.post("authorize", authorizeFields(key, request), this.#credentials);
      // Replies to concurrent calls may come in any order.
      this.#remainingUses = Math.min(this.#remainingUses, reply.get("remainingUses").integer());
      return await signAuthorized(this.#parties, request, reply);
    } finally {
      if (--this.#callsInFlight === 0 && this.#remainingUses === 0) {
        this.#end(new QuorateError("session_exhausted", "the session is used up; log in again"));
      }
    }
  }

  #end(reason?: QuorateError): void {
    clearTimeout(this.#expiry);
    this.#parties.worker.close(reason);
  }
}
