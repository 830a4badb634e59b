import type { Json } from "../json.js";

export const text = (json: Json) => json.text();

export const u64 = (json: Json) => json.u64();

export const keys = (json: Json) => json.list((key) => key.hex(32));

/** Milliseconds too far off for a Date give an invalid one. */
export const time = (json: Json) => new Date(Number(json.u64()));
