// What passkeys and wallets sign to get in. It is all put together here, never taken from the
// server, so that the server cannot pass an approval off as a log-in.
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { hex } from "@scure/base";
import { personalSign } from "../account/provers.js";
import { QuorateError } from "../errors.js";
import type { Json } from "../json.js";
import { prompt } from "../threshold/passkey.js";
import type { ConnectedWallet } from "../wallets/wallet.js";

/** A wallet, or a passkey. Without a credential id, in hex, the user chooses among their passkeys. */
export type OwnKey = ConnectedWallet | { readonly passkey: { readonly credentialId?: string } };

/** A nonce from the server, which works once, for five minutes. */
export class Challenge {
  readonly nonce: string;
  readonly #issued: Json;
  readonly #console: URL;

  constructor(issued: Json, serverUrl: string) {
    this.nonce = issued.get("nonce").text();
    this.#issued = issued;
    this.#console = new URL(serverUrl);
  }

  logInByPasskey() {
    return this.#assertion(`Quorate console log-in, version 1: ${this.nonce}`);
  }

  /** The key's signature of the statement, as the routes take it. */
  async signedBy(key: OwnKey, statement: string) {
    if ("passkey" in key) {
      const text = `Quorate console confirmation, version 1: ${this.nonce}\n${statement}`;
      return { passkey: await this.#assertion(text, key.passkey.credentialId) };
    }
    const text = this.#signInText(key, statement);
    const signature = await (key.chain === "ethereum"
      ? personalSign(key, utf8ToBytes(text))
      : key.signText(text));
    return {
      wallet: {
        chain: key.chain,
        address: key.address,
        origin: this.#console.origin,
        ...(key.chain === "ethereum" && { chain_id: key.chainId }),
        signature: hex.encode(signature),
      },
    };
  }

  /** In the shape of Sign-In with Ethereum (EIP-4361), or with Solana, whose domain wallets check. */
  #signInText(wallet: ConnectedWallet, statement: string): string {
    if (!/^[0-9a-z]{8,64}$/i.test(this.nonce) || !/^[ -~]{1,256}$/.test(statement)) {
      throw new QuorateError("invalid_body", "the server sent a nonce or a name that is not one");
    }
    const ethereum = wallet.chain === "ethereum";
    const issuedAt = new Date(Number(this.#issued.get("issued_at_ms").u64()));
    return [
      `${this.#console.host} wants you to sign in with your ${ethereum ? "Ethereum" : "Solana"} account:`,
      wallet.address,
      "",
      statement,
      "",
      `URI: ${this.#console.origin}`,
      "Version: 1",
      ...(ethereum ? [`Chain ID: ${wallet.chainId}`] : []),
      `Nonce: ${this.nonce}`,
      `Issued At: ${issuedAt.toISOString()}`,
    ].join("\n");
  }

  async #assertion(text: string, credentialId?: string) {
    const credential = await prompt((credentials) =>
      credentials.get({
        publicKey: {
          rpId: this.#issued.get("rp_id").text(),
          challenge: Uint8Array.from(sha256(utf8ToBytes(text))),
          allowCredentials: credentialId
            ? [{ type: "public-key", id: Uint8Array.from(hex.decode(credentialId)) }]
            : [],
          userVerification: "required",
        },
      }),
    );
    const response = credential.response as AuthenticatorAssertionResponse;
    return {
      credential_id: toHex(credential.rawId),
      client_data: toHex(response.clientDataJSON),
      authenticator_data: toHex(response.authenticatorData),
      signature: toHex(response.signature),
    };
  }
}

export const toHex = (buffer: ArrayBuffer) => hex.encode(new Uint8Array(buffer));
