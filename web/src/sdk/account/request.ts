import { orRefuse, QuorateError } from "../errors.js";
import { Json } from "../json.js";
import { type Integer, unsigned } from "../near/borsh.js";
import { MESSAGE_FORMS } from "../wallets/offchain-message.js";
import {
  type CheckedOperation,
  checkOperation,
  type Operation,
  operationDigest,
  operationInWords,
  readOperation,
} from "./operation.js";
import type { Evidence, Prover } from "./provers.js";
import { type Account, checkName, consensusOf, requireNamed } from "./state.js";

/** For an operation that executes: Solana's, or NEAR's. Hashes are Base58. No proof covers it. */
type ChainContext = { recent_blockhash: string } | { block_hash: string; nonce: Integer };

export interface RequestOptions {
  /** 0, the default, is the account's settings. */
  policyId?: number;
  context?: ChainContext;
}

type Proof = Evidence & { signer: string; nonce: string };

interface Body {
  readonly policy_id: number;
  readonly operation: CheckedOperation;
  readonly proofs: readonly Proof[];
  readonly context: ChainContext | undefined;
}

/** An operation with the proofs gathered so far. Immutable. */
export class AccountRequest {
  readonly account: string;
  readonly #body: Body;

  private constructor(account: string, body: Body) {
    this.account = checkName(account);
    this.#body = body;
  }

  static of(account: string, operation: Operation, options: RequestOptions = {}): AccountRequest {
    const json = new Json(options, "options").allowing("policyId", "context");
    return new AccountRequest(account, {
      policy_id: readPolicyId(json.get("policyId")),
      operation: checkOperation(operation),
      proofs: [],
      context: json.get("context").optional(readContext),
    });
  }

  /** Reads what `JSON.stringify(request)` or `quorate account sync --out` wrote. */
  static parse(text: string): AccountRequest {
    const parsed = orRefuse("invalid_body", "the request is not JSON", () => JSON.parse(text));
    const file = new Json(parsed, "the file").allowing("account", "request");
    const json = file.get("request").allowing("policy_id", "operation", "proofs", "context");
    return new AccountRequest(file.get("account").text(), {
      policy_id: readPolicyId(json.get("policy_id")),
      operation: readOperation(json.get("operation")),
      proofs: json.get("proofs").list(readProof),
      context: json.get("context").optional(readContext),
    });
  }

  /** Lines of plain text to show before anyone signs. A wallet or a passkey shows only a digest. */
  inWords(): string[] {
    return this.#words();
  }

  /** The same with the vault, and with what a change of settings would mean for this account. */
  inWordsFor(state: Account): string[] {
    requireNamed(state, this.account);
    return this.#words(state);
  }

  #words(state?: Account): string[] {
    const { policy_id, operation } = this.#body;
    const vault = state ? ` (vault ${state.vault_address})` : "";
    const policy = policy_id === 0 ? "" : `, policy ${policy_id}`;
    const [headline, ...steps] = operationInWords(operation, state);
    return [`in account ${this.account}${vault}${policy}, ${headline}`, ...steps];
  }

  /**
   * Adds a proof, in place of any by the same key. The digest is computed here, from the operation
   * itself: `state` gives only the settings' key and the nonce.
   */
  async signedBy(prover: Prover, state: Account): Promise<AccountRequest> {
    requireNamed(state, this.account);
    const signer = prover.key;
    const consensus = consensusOf(state, this.#body.policy_id);
    const member = consensus.members.find(({ key, session }) =>
      [key, session?.key].includes(signer),
    );
    if (!member) {
      const message = `key ${signer} is neither a signer nor a session key here`;
      throw new QuorateError("unknown_signer", message, { facts: { culprit: signer } });
    }
    const nonce = String(member.nonce + 1n);
    const evidence = await prover.prove(
      operationDigest(this.#body.operation, consensus.key, nonce),
    );
    const others = this.#body.proofs.filter((proof) => proof.signer !== signer);
    const proofs = [...others, { ...evidence, signer, nonce }];
    return new AccountRequest(this.account, { ...this.#body, proofs });
  }

  /** Keeps the proofs, so a block hash can be fetched after the last signer has signed. */
  withContext(context: ChainContext): AccountRequest {
    const checked = readContext(new Json(context, "context"));
    return new AccountRequest(this.account, { ...this.#body, context: checked });
  }

  /** For passing from signer to signer. `request` is the body that the server takes. */
  toJSON(): { account: string; request: object } {
    return { account: this.account, request: JSON.parse(JSON.stringify(this.#body)) };
  }
}

const readPolicyId = (json: Json) => Number(json.optional((id) => unsigned(id.integer(), 32)) ?? 0);

function readContext(json: Json): ChainContext {
  const solana = json.get("recent_blockhash").optional((hash) => hash.text());
  const context =
    solana === undefined
      ? { block_hash: json.get("block_hash").text(), nonce: String(json.get("nonce").u64()) }
      : { recent_blockhash: solana };
  json.allowing(...Object.keys(context));
  return context;
}

function readProof(json: Json): Proof {
  const kind = json.get("kind").choice(["plain", "eip191", "solana_message", "webauthn"]);
  const common = {
    signer: json.get("signer").hex(32),
    nonce: String(json.get("nonce").u64()),
    signature: json.get("signature").hex(),
  };
  if (kind === "solana_message") {
    return { ...common, kind, form: json.get("form").choice(MESSAGE_FORMS) };
  }
  if (kind !== "webauthn") {
    return { ...common, kind };
  }
  const authenticator_data = json.get("authenticator_data").hex();
  return { ...common, kind, authenticator_data, client_data: json.get("client_data").hex() };
}
