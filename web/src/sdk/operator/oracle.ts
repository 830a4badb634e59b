// The oracle's replies. Keys and hashes are in hex.
import type { Json } from "../json.js";
import { type Bundle, readBundle } from "./bundle.js";
import { keys, time, u64 } from "./fields.js";

const MARKET_STATUSES = ["DRAFT", "ACTIVE", "PAUSED", "DEPRECATED", "ARCHIVED"] as const;
const EPOCH_STATUSES = ["OPEN", "REVEALED", "FINALIZED"] as const;
const SEQUENCE_POLICIES = ["GLOBAL", "PER_MARKET", "PER_EPOCH"] as const;

export interface Market {
  readonly id: string;
  readonly status: (typeof MARKET_STATUSES)[number];
  readonly signerSetId: number;
  readonly epochWindowMs: bigint;
  readonly rotation: Rotation | undefined;
  /** The ledger's time and epoch. Only `OperatorClient.market` gives them. */
  readonly now: Date | undefined;
  readonly currentEpoch: bigint | undefined;
}

export interface Rotation {
  readonly from: number;
  readonly to: number;
  readonly activatesAt: Date;
  readonly transitionEndsAt: Date;
}

export interface SignerSet {
  readonly id: number;
  readonly keys: readonly string[];
  readonly threshold: number;
  readonly revokedKeys: readonly string[];
  readonly status: "ACTIVE" | "DEPRECATED";
  readonly compromised: boolean;
  readonly sequencePolicy: (typeof SEQUENCE_POLICIES)[number];
  readonly amendment:
    | { readonly keys: readonly string[]; readonly threshold: number; readonly effectiveAt: Date }
    | undefined;
}

/** The agent allocates, and the ledger accepts. */
export type Sequences = Readonly<
  Record<"allocated" | "accepted", { readonly floor: bigint; readonly highest: bigint }>
>;

export interface EpochSummary {
  readonly id: bigint;
  readonly status: (typeof EPOCH_STATUSES)[number];
}

export interface Commitment {
  readonly hash: string;
  readonly signerSetId: number;
  readonly sequence: bigint;
  readonly committedAt: Date;
  readonly reveal: (Bundle & { readonly bundleHash: string }) | undefined;
  readonly isFinal: boolean;
}

export interface Epoch extends EpochSummary {
  readonly commitments: readonly Commitment[];
}

export const readMarket = (json: Json): Market => ({
  id: json.get("market_id").text(),
  status: json.get("status").choice(MARKET_STATUSES),
  signerSetId: json.get("signer_set_id").integer(),
  epochWindowMs: json.get("epoch_window_ms").u64(),
  rotation: json.get("rotation").optional((rotation) => ({
    from: rotation.get("from_signer_set_id").integer(),
    to: rotation.get("to_signer_set_id").integer(),
    activatesAt: time(rotation.get("activates_at_ms")),
    transitionEndsAt: time(rotation.get("transition_ends_at_ms")),
  })),
  now: json.get("now_ms").optional(time),
  currentEpoch: json.get("current_epoch_id").optional(u64),
});

export const readSignerSet = (json: Json): SignerSet => ({
  id: json.get("signer_set_id").integer(),
  keys: keys(json.get("pubkeys")),
  threshold: json.get("min_signatures").integer(),
  revokedKeys: keys(json.get("revoked_pubkeys")),
  status: json.get("status").choice(["ACTIVE", "DEPRECATED"]),
  compromised: json.get("compromised").boolean(),
  sequencePolicy: json.get("sequence_policy").choice(SEQUENCE_POLICIES),
  amendment: json.get("pending_change").optional((change) => ({
    keys: keys(change.get("pubkeys")),
    threshold: change.get("min_signatures").integer(),
    effectiveAt: time(change.get("effective_at_ms")),
  })),
});

export function readSequences(json: Json): Sequences {
  const marks = (side: Json) => ({
    floor: side.get("floor").u64(),
    highest: side.get("highest").u64(),
  });
  return { allocated: marks(json.get("allocated")), accepted: marks(json.get("accepted")) };
}

export const readEpochSummary = (json: Json): EpochSummary => ({
  id: json.get("epoch_id").u64(),
  status: json.get("status").choice(EPOCH_STATUSES),
});

export function readEpoch(json: Json): Epoch {
  const place = (of: Json) => `${of.get("signer_set_id").integer()}/${of.get("sequence").u64()}`;
  const final = json.get("final").optional(place);
  const commitments = json.get("commitments").list((commitment) => ({
    hash: commitment.get("commit_hash").hex(32),
    signerSetId: commitment.get("signer_set_id").integer(),
    sequence: commitment.get("sequence").u64(),
    committedAt: time(commitment.get("committed_at_ms")),
    reveal: commitment.get("reveal").optional((reveal) => ({
      ...readBundle(reveal.get("bundle").bytes()),
      bundleHash: reveal.get("bundle_hash").hex(32),
    })),
    isFinal: place(commitment) === final,
  }));
  return { ...readEpochSummary(json), commitments };
}
