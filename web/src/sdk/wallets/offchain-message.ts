// Solana's off-chain message envelopes, for one signer and one line of printable ASCII.
import { ed25519 } from "@noble/curves/ed25519.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { u16 } from "../near/borsh.js";

/** The text alone, or one of the envelopes that a Ledger puts round it. */
export const MESSAGE_FORMS = ["bare", "compact", "v0", "v1"] as const;

export type MessageForm = (typeof MESSAGE_FORMS)[number];

const SIGNING_DOMAIN = Uint8Array.of(0xff, ...utf8ToBytes("solana offchain"));
const NO_APPLICATION = new Uint8Array(32);
const ASCII = 0;
const ONE_SIGNER = 1;
const SIGNATURE_SIZE = 64;

function inForm(form: MessageForm, body: Uint8Array, signer: Uint8Array): Uint8Array {
  const header = {
    bare: [],
    compact: [...SIGNING_DOMAIN, 0, ASCII, ...u16(body.length)],
    v0: [
      ...SIGNING_DOMAIN,
      0,
      ...NO_APPLICATION,
      ASCII,
      ONE_SIGNER,
      ...signer,
      ...u16(body.length),
    ],
    v1: [...SIGNING_DOMAIN, 1, ONE_SIGNER, ...signer],
  }[form];
  return concatBytes(Uint8Array.from(header), body);
}

/** Wallets do not all report the bytes that they signed, so the signature is left to tell. */
export function formSigned(text: string, signer: Uint8Array, signature: Uint8Array) {
  return MESSAGE_FORMS.find(
    (form) =>
      signature.length === SIGNATURE_SIZE &&
      ed25519.verify(signature, inForm(form, utf8ToBytes(text), signer), signer),
  );
}
