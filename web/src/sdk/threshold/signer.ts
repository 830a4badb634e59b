import { orRefuse } from "../errors.js";
import {
  type Account,
  type Batch,
  batchRequest,
  type DelegateRequest,
  delegateRequest,
  type Message,
  messageRequest,
  type SignedDelegate,
  type SignedMessage,
  type SignedTransaction,
  type SigningRequest,
  type Transaction,
} from "../near/payloads.js";

/** Signs for one key. Malformed input is refused before any prompt or request. */
export interface Signer {
  readonly accountId: string;
  readonly publicKey: string;
  signTransaction(transaction: Transaction): Promise<SignedTransaction>;
  /** Returns all of the transactions, or none. */
  signBatch(batch: Batch): Promise<SignedTransaction[]>;
  /** Signs a NEP-461 delegate action. */
  signDelegate(delegate: DelegateRequest): Promise<SignedDelegate>;
  /** Signs a NEP-413 message. */
  signMessage(message: Message): Promise<SignedMessage>;
}

/** Kept apart from the interface, so that how a request is authorised is no part of the API. */
export abstract class BaseSigner implements Signer {
  readonly accountId: string;
  readonly publicKey: string;

  protected constructor({ accountId, publicKey }: Account) {
    this.accountId = accountId;
    this.publicKey = publicKey;
  }

  async signTransaction(transaction: Transaction): Promise<SignedTransaction> {
    return only(await this.signBatch({ ...transaction, transactions: [transaction] }));
  }

  async signBatch(batch: Batch): Promise<SignedTransaction[]> {
    return this.sign(encoded(() => batchRequest(this, batch)));
  }

  async signDelegate(delegate: DelegateRequest): Promise<SignedDelegate> {
    return only(await this.sign(encoded(() => delegateRequest(this, delegate))));
  }

  async signMessage(message: Message): Promise<SignedMessage> {
    return only(await this.sign(encoded(() => messageRequest(this, message))));
  }

  /** Gets the request authorised, and returns one result for each of its items. */
  protected abstract sign<T>(request: SigningRequest<T>): Promise<T[]>;
}

const encoded = <T>(encode: () => T) =>
  orRefuse("invalid_body", "a field to be signed is missing or badly encoded", encode);

const only = <T>([result]: T[]) => result as T;
