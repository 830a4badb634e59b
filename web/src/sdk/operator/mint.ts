// The mint ledger's replies. Field numbers are those of MobileCoin's protobufs.
import { hex } from "@scure/base";
import type { Json } from "../json.js";
import { time } from "./fields.js";
import { Protobuf } from "./protobuf.js";

/** `threshold` of the keys, in hex, and the groups together. */
export interface MintQuorum {
  readonly threshold: number;
  readonly keys: readonly string[];
  readonly groups: readonly MintQuorum[];
}

export interface MintTotals {
  readonly minted: bigint;
  readonly limit: bigint;
}

export interface MintToken {
  readonly id: bigint;
  readonly governors: MintQuorum | undefined;
  /** Under the configs in force, if there are any. */
  readonly totals: MintTotals | undefined;
  readonly configs: readonly (MintTotals & { readonly minters: MintQuorum })[];
}

export interface MintStatus {
  readonly chainId: string;
  readonly blockVersion: number;
  readonly nextBlock: bigint;
  readonly trustRoot: string;
}

export interface MintBlock {
  readonly index: bigint;
  readonly time: Date;
  readonly kind: "MINT_CONFIG_TX" | "MINT_TX";
  readonly tokenId: bigint;
  readonly hash: string;
  /** What a mint created, or the total limit that a config set. */
  readonly amount: bigint;
}

const readQuorum = (set: Protobuf): MintQuorum => ({
  keys: set.repeated(1).map((key) => hex.encode(key.bytes(1))),
  threshold: Number(set.u64(2)),
  groups: set.repeated(3).map(readQuorum),
});

const protobuf = (json: Json) => new Protobuf(json.bytes());

export function readMintToken(json: Json): MintToken {
  const active = json.get("active_configs_protobuf").optional(protobuf);
  return {
    id: json.get("token_id").u64(),
    governors: json.get("governors_protobuf").optional((set) => readQuorum(protobuf(set))),
    totals: json.get("total_mint_limit").optional((limit) => ({
      minted: json.get("total_minted").u64(),
      limit: limit.u64(),
    })),
    configs: (active?.repeated(1) ?? []).map((entry) => ({
      minters: readQuorum(entry.message(1).message(2)),
      limit: entry.message(1).u64(3),
      minted: entry.u64(2),
    })),
  };
}

export const readMintStatus = (json: Json): MintStatus => ({
  chainId: json.get("chain_id").text(),
  blockVersion: json.get("block_version").integer(),
  nextBlock: json.get("next_block_index").u64(),
  trustRoot: json.get("trust_root").hex(32),
});

export function readMintBlock(json: Json): MintBlock {
  const kind = json.get("kind").choice(["MINT_CONFIG_TX", "MINT_TX"]);
  const prefix = protobuf(json.get("protobuf")).message(1);
  return {
    index: json.get("block_index").u64(),
    time: time(json.get("time_ms")),
    kind,
    tokenId: json.get("token_id").u64(),
    hash: json.get("hash").hex(32),
    amount: prefix.u64(kind === "MINT_TX" ? 2 : 5),
  };
}
