import { QuorateError } from "../errors.js";
import { type Credentials, Http } from "../http.js";
import { Json } from "../json.js";
import { type Integer, unsigned } from "../near/borsh.js";
import { type Balance, type Preview, readBalances, readPreview } from "./balances.js";
import type { BookEntry } from "./book.js";
import { requireAsAsked } from "./draft-check.js";
import { type Draft, type DraftRequest, draftBody, readDraft, withEveryRow } from "./drafts.js";
import { Payload } from "./payload.js";
import { forget, holdToPins, MEMORY, type Occasion, type PinStorage, pinOf } from "./pins.js";
import type { Prover } from "./provers.js";
import type { AccountRequest } from "./request.js";
import type { AccountSigner } from "./signer.js";
import {
  type Account,
  type AccountTransaction,
  checkName,
  type Execution,
  readAccount,
  readExecution,
  readTransaction,
  requireNamed,
} from "./state.js";

export interface AccountOptions {
  serverUrl: string;
  /** A caller's token. Leave it out if a proxy adds it. */
  token?: string;
  /** For each request; 30,000 by default. */
  timeoutMs?: number;
}

export interface AccountDefinition {
  name: string;
  /** In hex, a key that the server holds and that no other account has. Left out, it makes one. */
  vault?: string;
  signers: readonly AccountSigner[];
  threshold: number;
  version?: 1 | 2;
  time_lock_seconds?: number;
  /** The names that the account begins with. */
  book?: readonly BookEntry[];
}

/** The account afterwards, the transaction that was touched, and what the vault signed. */
export interface OperationResult {
  readonly account: Account;
  readonly transaction: AccountTransaction | undefined;
  readonly execution: Execution | undefined;
}

// The server asks its node about each part of a batch before it answers.
const MS_PER_PART = 1000;

/** Calls to a server's smart accounts. A `policyId` of 0 means the account's settings. */
export class AccountClient {
  readonly #http: Http;
  readonly #credentials: Credentials;
  #pins = MEMORY;

  constructor({ serverUrl, token, timeoutMs = 30_000 }: AccountOptions) {
    this.#http = new Http(serverUrl, "/v1", timeoutMs, { saysOk: false });
    // A proxy that adds the token needs the application's own cookie to know the user.
    this.#credentials = token === undefined ? { cookie: true } : { bearer: token };
  }

  /** Keeps this client's pins in `storage`. Otherwise they last as long as the page or process. */
  keepPinsIn(storage: PinStorage): this {
    this.#pins = storage;
    return this;
  }

  /**
   * Pins the account at this server, if it has this settings key. That accepts a server that has
   * moved, or an account that was made anew, so take the key from somebody other than the server.
   */
  async pin(name: string, settingsKey: string): Promise<Account> {
    const reply = await this.#get(path(name));
    const shown = reply.get("settings").get("key").hex(32);
    if (shown !== keyIn(settingsKey)) {
      throw new QuorateError(
        "invalid_state",
        `the server shows account ${name} with another key, ${shown}`,
      );
    }
    return this.#pinned(name, reply, "vouched");
  }

  /** Forgets the account with this settings key, at every server. */
  unpin(settingsKey: string): void {
    forget(this.#pins, keyIn(settingsKey));
  }

  /** As the authority. */
  async create(definition: AccountDefinition): Promise<Account> {
    return this.#pinned(definition.name, await this.#post("accounts", definition), "created");
  }

  /** The accounts that the caller may read. */
  async names(): Promise<string[]> {
    return (await this.#get("accounts")).get("names").list((name) => name.text());
  }

  async account(name: string): Promise<Account> {
    return this.#pinned(name, await this.#get(path(name)), "read");
  }

  async transaction(
    name: string,
    index: Integer,
    { policyId = 0 } = {},
  ): Promise<AccountTransaction> {
    const route = `${transactionPath(name, index)}?policy_id=${unsigned(policyId, 32)}`;
    return readTransaction(await this.#get(route));
  }

  /** Newest first, from index `upTo` down. */
  async transactions(
    name: string,
    { policyId = 0, upTo, limit = 20 }: { policyId?: number; upTo?: Integer; limit?: number } = {},
  ): Promise<AccountTransaction[]> {
    const query = new URLSearchParams({
      policy_id: String(policyId),
      limit: String(limit),
      ...(upTo !== undefined && { up_to: String(upTo) }),
    });
    const reply = await this.#get(`${path(name)}/transactions?${query}`);
    return reply.get("transactions").list(readTransaction);
  }

  /** A request is taken once. If its reply is lost, read the transaction and call `execution`. */
  async send(request: AccountRequest): Promise<OperationResult> {
    const body = request.toJSON().request;
    const operation = new Json(body, "the request").get("operation");
    const payload = operation.get("payload").optional((hex) => Payload.fromBytes(hex.text()));
    const route = `${path(request.account)}/operations`;
    const reply = await this.#post(route, body, payload).catch((error) => {
      throw withDoubtAbout(operation, error);
    });
    return {
      account: this.#pinned(request.account, reply.get("account"), "read"),
      transaction: reply.get("transaction").optional(readTransaction),
      execution: reply.get("execution").optional(readExecution),
    };
  }

  /** Reads the nonces, has each prover sign in turn, and sends. */
  async signAndSend(request: AccountRequest, provers: readonly Prover[]): Promise<OperationResult> {
    const state = await this.account(request.account);
    let signed = request;
    for (const prover of provers) {
      signed = await signed.signedBy(prover, state);
    }
    return this.send(signed);
  }

  /** Show these before anyone signs: they say if the payment may have been made already. */
  async warnings(request: AccountRequest): Promise<string[]> {
    try {
      const route = `${path(request.account)}/warnings`;
      const reply = await this.#post(route, { ...request.toJSON().request, proofs: [] });
      return reply.get("warnings").list((warning) => warning.text());
    } catch (error) {
      // An older server lacks the route.
      if (error instanceof QuorateError && error.code === "not_found") {
        return [];
      }
      throw error;
    }
  }

  /** The signed bytes of an executed transaction. It never signs or sends. */
  async execution(name: string, index: Integer, { policyId = 0 } = {}): Promise<Execution> {
    const route = `${transactionPath(name, index)}/execution`;
    return readExecution(await this.#post(route, { policy_id: policyId }));
  }

  /** What the vault holds, SOL first. */
  async balances(name: string): Promise<Balance[]> {
    return readBalances(await this.#get(`${path(name)}/balances`));
  }

  /**
   * Has the server make a payload, and checks it against the request, apart from a payout's amounts
   * and an import's instructions. The refusal of a payout has a line for each bad row.
   */
  async draft(name: string, request: DraftRequest): Promise<Draft> {
    const reply = await this.#post(`${path(name)}/drafts`, draftBody(request)).catch((error) => {
      throw withEveryRow(error);
    });
    const draft = readDraft(reply);
    requireAsAsked(draft, request, await this.account(name));
    return draft;
  }

  /** Simulates a Solana payload or a batch. One that would fail is no refusal: see its `error`. */
  async preview(name: string, payload: Payload): Promise<Preview> {
    return readPreview(await this.#post(`${path(name)}/previews`, { payload }, payload));
  }

  #pinned(name: string, reply: Json, occasion: Occasion): Account {
    const account = readAccount(reply);
    requireNamed(account, name);
    holdToPins(
      this.#pins,
      pinOf(this.#http.serverUrl, this.#credentials.bearer, account),
      occasion,
    );
    return account;
  }

  #get(route: string) {
    return this.#http.get(route, this.#credentials);
  }

  #post(route: string, body: object, about?: Payload) {
    const moreMs = (about?.parts.length ?? 0) * MS_PER_PART;
    return this.#http.post(route, body, this.#credentials, moreMs);
  }
}

/** A sync that is signed anew takes the next index, and would pay again. */
function withDoubtAbout(operation: Json, error: unknown): unknown {
  const unanswered = error instanceof QuorateError && error.code === "unreachable";
  if (!unanswered || operation.get("type").text() !== "sync") {
    return error;
  }
  const doubt = `transaction ${operation.get("index").text()} may have been executed`;
  const message = `${doubt}, so look at it before signing anew: ${error.message}`;
  return new QuorateError(error.code, message, { cause: error, transient: error.transient });
}

const keyIn = (text: string) => new Json(text, "the settings key").hex(32);

const path = (name: string) => `accounts/${checkName(name)}`;

const transactionPath = (name: string, index: Integer) =>
  `${path(name)}/transactions/${unsigned(index, 64)}`;
