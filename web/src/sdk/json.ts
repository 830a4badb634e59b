import { base64urlnopad, hex } from "@scure/base";
import { orRefuse, QuorateError } from "./errors.js";
import { fixed, type Integer, unsigned } from "./near/borsh.js";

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

  /** Refuses any other member, so that a misspelt one is not taken for one left out. */
  allowing(...names: string[]): Json {
    if (Object.keys(this.#members()).some((name) => !names.includes(name))) {
      throw this.#expected(`no member but ${names.join(", ") || "none"}`);
    }
    return this;
  }

  /** The name and the value of an object's only member. */
  oneOf<Name extends string>(...names: Name[]): [Name, Json] {
    const [name] = Object.keys(
      this.allowing(...names)
        .sized(1)
        .#members(),
    ) as [Name];
    return [name, this.get(name)];
  }

  optional<T>(read: (json: Json) => T): T | undefined {
    return this.#value === undefined || this.#value === null ? undefined : read(this);
  }

  list<T>(read: (item: Json) => T): T[] {
    if (!Array.isArray(this.#value)) {
      throw this.#expected("a list");
    }
    return Array.from(this.#value, (_, index) => read(this.get(index)));
  }

  choice<Name extends string>(names: readonly Name[]): Name {
    const name = names.find((each) => each === this.#value);
    if (name === undefined) {
      throw this.#expected(`one of ${names.join(", ")}`);
    }
    return name;
  }

  boolean(): boolean {
    if (typeof this.#value !== "boolean") {
      throw this.#expected("true or false");
    }
    return this.#value;
  }

  u64(): bigint {
    return unsigned(this.#value as Integer, 64);
  }

  /** From hex, or a copy of a Uint8Array that an application gave in its place. */
  bytes(size?: number): Uint8Array {
    const value = this.#value;
    const bytes =
      value instanceof Uint8Array
        ? Uint8Array.from(value)
        : orRefuse("invalid_body", `${this.#path}: expected hex`, () => hex.decode(this.text()));
    return size === undefined ? bytes : fixed(bytes, size, this.#path);
  }

  /** The same bytes, as lower-case hex. */
  hex(size?: number): string {
    return hex.encode(this.bytes(size));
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

  number(): number {
    if (typeof this.#value !== "number") {
      throw this.#expected("a number");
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
