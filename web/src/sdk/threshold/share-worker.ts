import { QuorateError } from "../errors.js";
import type { Commitments, Party, SigningPackage } from "./group.js";
import type { Scope } from "./transcripts.js";
import type { Answer, Call } from "./worker.js";

interface Waiter {
  resolve(result: unknown): void;
  reject(error: QuorateError): void;
}

/**
 * The page's handle on a share that lives in a worker. JavaScript cannot wipe a bigint, so each
 * share gets a worker of its own, and `close` gives up the whole heap.
 */
export class ShareWorker {
  // Bundlers look for exactly this expression.
  readonly #worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  readonly #waiting = new Map<number, Waiter>();
  #nextId = 0;
  #closedBy: QuorateError | undefined;

  constructor() {
    this.#worker.onmessage = ({ data }: MessageEvent<Answer>) => this.#settle(data);
    this.#worker.onerror = () =>
      this.close(new QuorateError("internal", "worker.js did not run; serve it beside the SDK"));
  }

  /** Lends a worker to `task`, and ends it afterwards. */
  static async during<T>(task: (worker: ShareWorker) => Promise<T>): Promise<T> {
    const worker = new ShareWorker();
    try {
      return await task(worker);
    } finally {
      worker.close();
    }
  }

  /** Moves the seed to the worker, leaving the page's buffer empty. Gives the verifying share. */
  unlock(seed: ArrayBuffer, { accountId, rpId }: Scope): Promise<Uint8Array> {
    return this.#call({ op: "unlock", seed, scope: { accountId, rpId } }, [seed]);
  }

  provePossession(): Promise<Uint8Array> {
    return this.#call({ op: "provePossession" });
  }

  commit(client: Party): Promise<Commitments> {
    return this.#call({ op: "commit", client });
  }

  sign(signing: SigningPackage): Promise<Uint8Array> {
    return this.#call({ op: "sign", signing });
  }

  discard(commitments: Commitments): Promise<void> {
    return this.#call({ op: "discard", commitments });
  }

  /** Every call that is waiting, and every later one, fails with `reason`. */
  close(reason = new QuorateError("unauthorized", "the session has ended; log in again")): void {
    this.#closedBy ??= reason;
    this.#worker.terminate();
    for (const waiter of this.#waiting.values()) {
      waiter.reject(this.#closedBy);
    }
    this.#waiting.clear();
  }

  checkOpen(): void {
    if (this.#closedBy) {
      throw this.#closedBy;
    }
  }

  #call<T>(call: Call, transfer: Transferable[] = []): Promise<T> {
    return new Promise((resolve, reject) => {
      this.checkOpen();
      const id = this.#nextId++;
      this.#worker.postMessage({ id, call }, transfer);
      this.#waiting.set(id, { resolve, reject });
    });
  }

  #settle(answer: Answer): void {
    const waiter = this.#waiting.get(answer.id);
    this.#waiting.delete(answer.id);
    if ("failure" in answer) {
      waiter?.reject(new QuorateError("internal", `in the worker: ${answer.failure}`));
    } else {
      waiter?.resolve(answer.result);
    }
  }
}
