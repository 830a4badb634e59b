import { base64urlnopad } from "@scure/base";
import { orRefuse, QuorateError } from "./errors.js";

/** JSON from outside. Each read checks the type, and a refusal names the field. */
export class Json {
  readonly #value: unknown;
  readonly #path: string;

  constructor(value: unknown, path: string) {
    this.#value = value;
    this.#path = path;
  }

  get(name: string | number): Json {
    const members = this.#members();
    const member = Object.hasOwn(members, name) ? members[name] : undefined;
    return new Json(member, `${this.#path}.${name}`);
  }

  /** Refuses an object or a list with more or fewer members. */
  sized(size: number): Json {
    if (Object.keys(this.#members()).length !== size) {
      throw this.#expected(`${size} entries`);
    }
    return this;
  }

  text(): string {
    if (typeof this.#value !== "string") {
      throw this.#expected("text");
    }
    return this.#value;
  }

  integer(): number {
    if (typeof this.#value !== "number" || !Number.isSafeInteger(this.#value)) {
      throw this.#expected("an integer");
    }
    return this.#value;
  }

  b64u(): Uint8Array {
    const message = `${this.#path}: expected unpadded base64url`;
    return orRefuse("invalid_body", message, () => base64urlnopad.decode(this.text()));
  }

  #members(): Record<string, unknown> {
    if (typeof this.#value !== "object" || this.#value === null) {
      throw this.#expected("an object");
    }
    return this.#value as Record<string, unknown>;
  }

  #expected(what: string): QuorateError {
    return new QuorateError("invalid_body", `${this.#path}: expected ${what}`);
  }
}
