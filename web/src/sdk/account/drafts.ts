// Payloads that the server makes with the help of its Solana node.
import { base64 } from "@scure/base";
import { QuorateError } from "../errors.js";
import type { Json } from "../json.js";
import { Payload } from "./payload.js";

export type DraftRequest = (
  | {
      /** `asset` is "SOL", a mint or a symbol. `to` is a wallet, or a name in the address book. */
      payment: {
        amount: string;
        asset: string;
        to: string;
        memo?: string;
        decimal_mark?: "." | ",";
      };
    }
  | {
      /** A CSV file, with the asset of the rows that name none. */
      payout: { file: Uint8Array; asset?: string; decimal_mark?: "." | "," };
    }
  | {
      /** A Solana transaction or message, in Base64 or Base58. */
      import: string;
    }
) & {
  policy_id?: number;
  /** Lets a payee be an address that a program controls, such as another multisig's vault. */
  allow_program_address?: boolean;
};

/** A payload that is ready to be proposed. Nothing has been signed or stored. */
export interface Draft {
  readonly payload: Payload;
  /** A payout's, in the order of its payments. Lines count from 1, and a batch's parts from 0. */
  readonly rows: readonly { readonly line: number; readonly part: number }[];
  /** From the server and its node, as plain text. One that starts with "WARNING" is a warning. */
  readonly notes: readonly string[];
}

export const draftBody = (request: DraftRequest): object =>
  "payout" in request
    ? { ...request, payout: { ...request.payout, file: base64.encode(request.payout.file) } }
    : request;

export const readDraft = (json: Json): Draft => ({
  payload: Payload.fromBytes(json.get("payload").bytes()),
  rows: json.get("rows").optional((rows) => rows.list(readRow)) ?? [],
  notes: json.get("notes").list((note) => note.text()),
});

const readRow = (json: Json) => ({
  line: json.get("line").integer(),
  part: json.get("part").integer(),
});

/** The same refusal, with a line in its message for each bad row among its facts. */
export function withEveryRow(error: unknown): unknown {
  if (!(error instanceof QuorateError)) {
    return error;
  }
  const rows = Object.entries(error.facts)
    .filter(([name]) => /^row_\d+$/.test(name))
    .map(([name, why]) => ({ line: Number(name.slice("row_".length)), why }))
    .sort((one, other) => one.line - other.line)
    .map(({ line, why }) => `row ${line}: ${why}`);
  const { bad_rows: count = rows.length } = error.facts;
  const message = [`${count} rows cannot be paid:`, ...rows].join("\n");
  return rows.length < 2 ? error : new QuorateError(error.code, message, { facts: error.facts });
}
