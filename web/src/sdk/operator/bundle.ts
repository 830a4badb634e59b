// An oracle bundle, as docs/reference/formats.md lays it out.
// Its signatures are read, not verified.
import { hex } from "@scure/base";
import { decodeText, Reader } from "../account/reader.js";

/** A probability and its confidence interval, each from 0 to 1. */
export interface Outcome {
  readonly id: string;
  readonly p: number;
  readonly low: number;
  readonly high: number;
}

export interface Bundle {
  readonly outcomes: readonly Outcome[];
  /** In hex, the keys whose signatures it carries. */
  readonly signers: readonly string[];
}

export function readBundle(bytes: Uint8Array): Bundle {
  const reader = new Reader(bytes);
  reader.take(2 + 32 + 8); // Version, id and time.
  const outcomes = reader.list(reader.u32(), () => readOutcome(reader));
  reader.take(32 + 4 + 8); // Hash, signer set and sequence.
  const signers = reader.list(reader.u16(), () => {
    const key = hex.encode(reader.take(32));
    reader.take(64 + 1 + 2); // Signature, scheme and metadata.
    return key;
  });
  reader.end();
  return { outcomes, signers };
}

function readOutcome(reader: Reader): Outcome {
  const str = () => decodeText(reader.take(reader.u16()));
  const probability = () => reader.u32() / 1e9;
  str(); // Market.
  reader.take(1 + 8 + 2 + 8 + 8); // Epoch and window.
  const outcome = { id: str(), p: probability(), low: probability(), high: probability() };
  reader.take(2 + 4); // Risk score and quality flags.
  reader.list(2, str); // Model and its version.
  reader.list(reader.u16(), () => [reader.u8(), str()]); // Explanations.
  reader.take(1 + 32); // Features hash.
  return outcome;
}
