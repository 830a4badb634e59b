import { QuorateError } from "../errors.js";
import { Http } from "../http.js";
import { type Integer, unsigned } from "../near/borsh.js";
import {
  type AuditFilters,
  type AuditPage,
  type AuditRow,
  type AuditVerification,
  readAuditPage,
  readVerification,
} from "./audit.js";
import { keys, u64 } from "./fields.js";
import { type Fleet, readFleet } from "./fleet.js";
import {
  type MintBlock,
  type MintStatus,
  type MintToken,
  readMintBlock,
  readMintStatus,
  readMintToken,
} from "./mint.js";
import {
  type Epoch,
  type EpochSummary,
  type Market,
  readEpoch,
  readEpochSummary,
  readMarket,
  readSequences,
  readSignerSet,
  type Sequences,
  type SignerSet,
} from "./oracle.js";

export interface OperatorOptions {
  serverUrl: string;
  token: string;
  /** For each request; 30,000 by default. */
  timeoutMs?: number;
}

/** Reads a server's oracle, mint ledger, fleet and audit log, and pauses and resumes markets. */
export class OperatorClient {
  readonly #http: Http;
  readonly #token: string;

  constructor({ serverUrl, token, timeoutMs = 30_000 }: OperatorOptions) {
    this.#http = new Http(serverUrl, "/v1", timeoutMs, { saysOk: false });
    this.#token = token;
  }

  async markets(): Promise<Market[]> {
    return (await this.#get("markets")).get("markets").list(readMarket);
  }

  async market(id: string): Promise<Market> {
    return readMarket(await this.#get(marketPath(id)));
  }

  /** As a guardian. */
  async pause(market: string): Promise<Market> {
    return readMarket(await this.#post(`${marketPath(market)}/pause`, {}));
  }

  /** As the authority. */
  async resume(market: string): Promise<Market> {
    return readMarket(await this.#post(`${marketPath(market)}/resume`, {}));
  }

  /** Newest first. */
  async epochs(market: string, { limit = 20 } = {}): Promise<EpochSummary[]> {
    const reply = await this.#get(`${marketPath(market)}/epochs`, { limit });
    return reply.get("epochs").list(readEpochSummary);
  }

  async epoch(market: string, id: Integer): Promise<Epoch> {
    return readEpoch(await this.#get(`${marketPath(market)}/epochs/${unsigned(id, 64)}`));
  }

  async signerSets(): Promise<SignerSet[]> {
    return (await this.#get("signer-sets")).get("signer_sets").list(readSignerSet);
  }

  /** In the scope that the set's policy gives this market and epoch. */
  async sequences(signerSetId: number, market: string, epoch: Integer): Promise<Sequences> {
    const route = `signer-sets/${unsigned(signerSetId, 32)}/sequences`;
    return readSequences(await this.#get(route, { market_id: market, epoch_id: epoch }));
  }

  /** In hex, the unrevoked keys that an agent holds. */
  async keys(): Promise<string[]> {
    return keys((await this.#get("keys")).get("pubkeys"));
  }

  async mintStatus(): Promise<MintStatus> {
    return readMintStatus(await this.#get("mint"));
  }

  /** Those of the tokens file in force, or none before one is loaded. */
  async mintTokenIds(): Promise<bigint[]> {
    try {
      const file = await this.#get("mint/tokens");
      return file.get("tokens").list((token) => u64(token.get("token_id")));
    } catch (error) {
      if (error instanceof QuorateError && error.code === "not_found") {
        return [];
      }
      throw error;
    }
  }

  async mintToken(id: Integer): Promise<MintToken> {
    return readMintToken(await this.#get(`mint/tokens/${unsigned(id, 64)}`));
  }

  /** In rising order. A page may be short; only an empty one is the end. */
  async mintBlocks(from: Integer, { limit = 20 } = {}): Promise<MintBlock[]> {
    return (await this.#get("mint/blocks", { from, limit })).get("blocks").list(readMintBlock);
  }

  /** As a monitor or the authority. The server probes each cosigner. */
  async fleet(): Promise<Fleet> {
    return readFleet(await this.#get("fleet"));
  }

  /** As an application: what `ThresholdClient.enrol` needs. */
  async enrolmentToken(accountId: string): Promise<string> {
    const request = { account_id: accountId, kind: "enrolment" };
    return (await this.#post("threshold/tokens", request)).get("token").text();
  }

  /** As an auditor. One that holds only some markets must name one of them. */
  async audit(
    filters: AuditFilters = {},
    { cursor, limit = 100 }: { cursor?: bigint | undefined; limit?: number } = {},
  ): Promise<AuditPage> {
    return readAuditPage(await this.#get("audit", { ...filters, cursor, limit }));
  }

  /** Every row of a search, page after page. */
  async *auditRows(filters: AuditFilters = {}): AsyncGenerator<AuditRow> {
    let cursor: bigint | undefined;
    do {
      const page = await this.audit(filters, { cursor, limit: 1000 });
      yield* page.rows;
      cursor = page.nextCursor;
    } while (cursor !== undefined);
  }

  /** Has the server read its whole log. Rejects unless the log verifies. */
  async verifyAudit(): Promise<AuditVerification> {
    return readVerification(await this.#get("audit/verification"));
  }

  #get(route: string, parameters: Record<string, Integer | undefined> = {}) {
    const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
    const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
    return this.#http.get(given.length > 0 ? `${route}?${query}` : route, { bearer: this.#token });
  }

  #post(route: string, body: object) {
    return this.#http.post(route, body, { bearer: this.#token });
  }
}

function marketPath(id: string): string {
  if (!/^[A-Z0-9_]{1,64}$/.test(id)) {
    throw new QuorateError("invalid_input", "a market's id is 1 to 64 of A-Z, 0-9 and _");
  }
  return `markets/${id}`;
}
