// The Borsh bytes of NEAR actions, in words. Indexes are nearcore's.
import { sha256 } from "@noble/hashes/sha2.js";
import { hex } from "@scure/base";
import { malformed } from "../near/borsh.js";
import type { Reader } from "./reader.js";
import { fromBaseUnits, listed, quoted, textOrHex } from "./words.js";

const NEAR_DECIMALS = 24;
const CURVES = [
  { name: "ed25519", key: 32, signature: 64 },
  { name: "secp256k1", key: 64, signature: 65 },
];

export function nearInWords(reader: Reader): string[] {
  return [`on NEAR, as ${account(reader)}, to ${account(reader)}:`, ...actions(reader, false)];
}

function actions(reader: Reader, inDelegate: boolean): string[] {
  const near = () => amount(reader);
  const key = () => tagged(reader, "key");
  const code = () => `contract whose SHA-256 is ${hex.encode(sha256(reader.sized()))}`;
  return reader.list(reader.u32(), () =>
    reader.variant("NEAR action", [
      () => "create the account",
      () => `deploy the ${code()}`,
      () => functionCall(reader),
      () => `send ${near()}`,
      () => `stake ${near()} with the validator key ${key()}`,
      () => addKey(reader),
      () => `delete key ${key()}`,
      () => `DELETE THE ACCOUNT, and send all that it holds to ${account(reader)}`,
      () => delegate(reader, inDelegate),
      () => `publish the ${code()}, under ${reader.pick("mode", ["its hash", "this account"])}`,
      () =>
        reader.variant("global contract", [
          () => `use the published contract whose SHA-256 is ${hex.encode(reader.take(32))}`,
          () => `use whatever contract ${account(reader)} publishes`,
        ]),
    ]),
  );
}

function functionCall(reader: Reader): string {
  const call = `call ${quoted(reader.text())} with ${textOrHex(reader.sized())}`;
  const gas = reader.u64();
  return `${call}, attaching ${amount(reader)} and ${gas} gas`;
}

function addKey(reader: Reader): string {
  const key = `key ${tagged(reader, "key")}`;
  // The chain sets a new key's nonce itself.
  reader.u64();
  return reader.variant("permission", [
    () => {
      const fees = reader.variant("allowance", [
        () => "ANY AMOUNT",
        () => `up to ${amount(reader)}`,
      ]);
      const receiver = account(reader);
      const methods = reader.list(reader.u32(), () => quoted(reader.text()));
      const allowed = methods.length === 0 ? "any method" : `the methods ${listed(methods)}`;
      return `let ${key} call ${allowed} of ${receiver}, paying ${fees} in fees`;
    },
    () => `give FULL ACCESS to ${key}`,
  ]);
}

function delegate(reader: Reader, inDelegate: boolean): string {
  if (inDelegate) {
    throw malformed("a delegate cannot hold a SignedDelegate");
  }
  const words = [
    `pay the gas for ${account(reader)} to do this to ${account(reader)}: ${listed(actions(reader, true))}`,
    `with nonce ${reader.u64()}`,
    `until block ${reader.u64()}`,
    `signed by ${tagged(reader, "key")}`,
  ];
  tagged(reader, "signature");
  return words.join(", ");
}

const amount = (reader: Reader) => `${fromBaseUnits(reader.u128(), NEAR_DECIMALS)} NEAR`;

function tagged(reader: Reader, kind: "key" | "signature"): string {
  const curve = reader.pick("curve", CURVES);
  return `${curve.name}:${reader.base58(curve[kind])}`;
}

/** An id is shown without quotes, so it may hold nothing that could pass for other words. */
function account(reader: Reader): string {
  const id = reader.text();
  if (!/^[a-z0-9._-]{2,64}$/.test(id)) {
    throw malformed(`${quoted(id)} is not a NEAR account id`);
  }
  return id;
}
