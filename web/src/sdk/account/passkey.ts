import { p256 } from "@noble/curves/nist.js";
import { equalBytes } from "@noble/curves/utils.js";
import { randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { base64urlnopad, hex } from "@scure/base";
import { orRefuse } from "../errors.js";
import { Json } from "../json.js";
import { u16, variant } from "../near/borsh.js";
import { assertion, prompt } from "../threshold/passkey.js";
import { type Prover, signerOf } from "./provers.js";
import { type AccountSigner, canonicalKey } from "./signer.js";

/** It holds no secret. */
export interface Passkey {
  readonly signer: AccountSigner;
  /** Without it, the user chooses among their passkeys. */
  readonly credentialId?: string;
}

const ES256 = -7;
const POINT_SIZE = 65;

const GET = 0x10;
const CROSS_ORIGIN = 0x01;
const HTTP = 0x02;
const ANDROID = 0x04;

/** Makes a P-256 passkey. `rpId` is the page's host name by default. */
export async function createPasskeySigner(options: {
  userName: string;
  rpId?: string;
  rpName?: string;
}): Promise<Passkey> {
  const { userName, rpId = globalThis.location?.hostname, rpName = rpId } = options;
  const credential = await prompt((credentials) =>
    credentials.create({
      publicKey: {
        rp: { id: rpId, name: rpName },
        // A repeated user handle would overwrite a passkey that an account depends on.
        user: { id: randomBytes(32), name: userName, displayName: userName },
        // Nobody checks the attestation: the account's signers vouch for the key.
        challenge: randomBytes(32),
        pubKeyCredParams: [{ type: "public-key", alg: ES256 }],
        authenticatorSelection: { residentKey: "required", userVerification: "required" },
      },
    }),
  );
  const public_key = orRefuse("passkey_failed", "The passkey has no P-256 public key.", () => {
    // A SubjectPublicKeyInfo ends with the uncompressed point.
    const info = (credential.response as AuthenticatorAttestationResponse).getPublicKey();
    return p256.Point.fromBytes(new Uint8Array(info ?? []).slice(-POINT_SIZE)).toHex(true);
  });
  return {
    signer: { type: "P256_WEBAUTHN", public_key, rp_id: rpId },
    credentialId: credential.id,
  };
}

/** With `shortClientData`, client data goes as three bytes whenever those rebuild it. */
export function passkeyProver(passkey: Passkey, { shortClientData = false } = {}): Prover {
  const { credentialId } = passkey;
  const signer = signerOf(passkey.signer, ["P256_WEBAUTHN"]);
  const rpId = new Json(signer, "signer").get("rp_id").text();
  return {
    key: canonicalKey(signer),
    async prove(challenge) {
      const { response } = await assertion({
        rpId,
        challenge,
        ...(credentialId && { credentialId }),
      });
      const part = (name: string) => new Json(response, "the assertion").get(name).b64u();
      const whole = part("clientDataJSON");
      return {
        kind: "webauthn",
        signature: hex.encode(part("signature")),
        authenticator_data: hex.encode(part("authenticatorData")),
        client_data: hex.encode(shortClientData ? shorten(whole, rpId, challenge) : whole),
      };
    },
  };
}

/** The three bytes that rebuild this client data exactly, or else the data as it came. */
export function shorten(whole: Uint8Array, rpId: string, challenge: Uint8Array): Uint8Array {
  const stated = /:(\d{1,5})","crossOrigin"/.exec(new TextDecoder().decode(whole));
  const port = Number(stated?.[1] ?? 0) & 0xffff;
  for (let flags = 0; flags <= (CROSS_ORIGIN | HTTP | ANDROID); flags++) {
    const rebuilt = JSON.stringify({
      type: "webauthn.get",
      challenge: base64urlnopad.encode(challenge),
      origin: `${flags & HTTP ? "http" : "https"}://${rpId}${port === 0 ? "" : `:${port}`}`,
      crossOrigin: (flags & CROSS_ORIGIN) !== 0,
      androidPackageName: flags & ANDROID ? "com.google.android.gms" : undefined,
    });
    if (equalBytes(utf8ToBytes(rebuilt), whole)) {
      return variant(GET | flags, u16(port));
    }
  }
  return whole;
}
