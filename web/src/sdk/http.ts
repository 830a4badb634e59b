import { type ErrorCode, orRefuse, QuorateError } from "./errors.js";
import { Json } from "./json.js";

/** How a request shows its session. Without either, no cookie is sent or accepted. */
export interface Credentials {
  bearer?: string;
  cookie?: boolean;
}

const LOOPBACK = /^(localhost|.+\.localhost|127\.0\.0\.1|\[::1\])$/;

/** Calls the JSON routes under one prefix of one server. It never retries. */
export class Http {
  readonly serverUrl: string;
  readonly #prefix: string;
  readonly #timeoutMs: number;
  readonly #saysOk: boolean;

  /** `saysOk` is whether these routes mark success with `"ok": true`, as the relayer's do. */
  constructor(serverUrl: string, prefix: string, timeoutMs: number, { saysOk = true } = {}) {
    const url = orRefuse("invalid_input", `not a URL: ${serverUrl}`, () => new URL(serverUrl));
    if (url.protocol !== "https:" && !(url.protocol === "http:" && LOOPBACK.test(url.hostname))) {
      throw new QuorateError("invalid_input", "the server's URL must be https, or on loopback");
    }
    this.serverUrl = url.origin + url.pathname.replace(/\/+$/, "");
    this.#prefix = prefix;
    this.#timeoutMs = timeoutMs;
    this.#saysOk = saysOk;
  }

  get(route: string, credentials: Credentials = {}): Promise<Json> {
    return this.#call(route, undefined, credentials);
  }

  /** `moreMs` is added to the time-out. */
  post(route: string, body: object, credentials: Credentials = {}, moreMs = 0): Promise<Json> {
    return this.#call(route, body, credentials, moreMs);
  }

  async #call(
    route: string,
    body: object | undefined,
    { bearer, cookie }: Credentials,
    moreMs = 0,
  ) {
    const { status, text } = await this.#exchange(route, {
      method: body ? "POST" : "GET",
      headers: {
        ...(body && { "content-type": "application/json" }),
        ...(bearer && { authorization: `Bearer ${bearer}` }),
      },
      body: body ? JSON.stringify(body) : null,
      credentials: cookie ? "include" : "omit",
      redirect: "error",
      signal: AbortSignal.timeout(this.#timeoutMs + moreMs),
    });
    const reply = parse(text);
    const isResult = this.#saysOk ? reply.ok === true : Object.keys(reply).length > 0;
    if (status < 300 && isResult) {
      return new Json(reply, `the reply to ${route}`);
    }
    const transient = status === 429 || status >= 500;
    if (typeof reply.code !== "string") {
      const message = `${route}: HTTP ${status}, but not a reply from Quorate`;
      throw new QuorateError("unreachable", message, { transient });
    }
    const facts = { ...reply.facts };
    throw new QuorateError(reply.code as ErrorCode, String(reply.message), { facts, transient });
  }

  async #exchange(route: string, request: RequestInit) {
    try {
      const response = await fetch(`${this.serverUrl}${this.#prefix}/${route}`, request);
      return { status: response.status, text: await response.text() };
    } catch (cause) {
      // A browser does not tell a CORS refusal from a network failure.
      const message = `${route}: no answer from ${this.serverUrl}; is it up, and does it allow this origin?`;
      throw new QuorateError("unreachable", message, { cause, transient: true });
    }
  }
}

/** A proxy's error page parses as an empty reply. */
function parse(text: string): { ok?: unknown; code?: unknown; message?: unknown; facts?: object } {
  try {
    return JSON.parse(text, keepDigits) ?? {};
  } catch {
    return {};
  }
}

/** MobileCoin's files hold a u64 as a bare number, which a double would round. */
function keepDigits(_name: string, value: unknown, context?: { source?: string }): unknown {
  const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value);
  return isRounded ? (context?.source ?? value) : value;
}
