// The oracle's byte formats, written from their specification and sharing no code with Quorate.
import { fromHex, sha256, u8, u16, u32, u64 } from "./bytes.js";

const EXPLANATION_KINDS = ["url", "doc", "note"];

const str = (text) => [u16(text.length), text];
const billionths = (probability) => u32(Math.round(probability * 1e9));

function itemParts(item) {
  return [
    str(item.market_id),
    [u8(0), u64(item.epoch_id), str("")],
    [u64(item.window_start_ms), u64(item.window_end_ms)],
    str(item.outcome_id),
    [item.p, item.ci_low, item.ci_high].map(billionths),
    [u16(item.risk_score), u32(item.quality_flags)],
    [str(item.model_id), str(item.model_version)],
    u16(item.explanations.length),
    item.explanations.map(({ kind, text }) => [u8(EXPLANATION_KINDS.indexOf(kind)), str(text)]),
    item.features_hash ? [u8(1), fromHex(item.features_hash)] : [u8(0), Buffer.alloc(32)],
  ];
}

export function bundleHash({ bundle_id, produced_at_ms, items }) {
  const parts = [
    u16(1),
    fromHex(bundle_id),
    u64(produced_at_ms),
    u32(items.length),
    items.map(itemParts),
  ];
  return sha256("M0_BUNDLE_CONTENT_V1", ...parts.flat(Infinity));
}

export function message({ market_id, epoch_id, bundle_hash, signer_set_id, sequence }) {
  return sha256(
    "M0CLUB_ORACLE_V1",
    market_id,
    u64(epoch_id),
    fromHex(bundle_hash),
    u32(signer_set_id),
    u64(sequence),
  );
}

/** The five signed fields of an update, with the bundle hash recomputed from its content. */
export function signedFields({ content, signer_set_id, sequence }) {
  const { market_id, epoch_id } = content.items[0];
  return {
    market_id,
    epoch_id,
    bundle_hash: bundleHash(content).toString("hex"),
    signer_set_id,
    sequence,
  };
}
