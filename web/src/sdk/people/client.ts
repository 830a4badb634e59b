import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { type AccountSigner, readSigner } from "../account/signer.js";
import { Http } from "../http.js";
import type { Json } from "../json.js";
import { prompt } from "../threshold/passkey.js";
import type { ConnectedWallet } from "../wallets/wallet.js";
import { Challenge, type OwnKey, toHex } from "./challenge.js";
import {
  type DirectoryEntry,
  type PendingInvitation,
  type Preset,
  readEntry,
  readInvitation,
  readPreset,
  readStanding,
  type Standing,
  texts,
} from "./directory.js";

/** A name with its roles, and the markets, `token:ID`s and `vault:NAME`s (or `*`) they hold for. */
export interface Grant {
  readonly name: string;
  readonly roles: readonly string[];
  readonly markets: readonly string[];
}

/** A caller whose credential is a passkey, which can be an account's signer too. */
export interface Person {
  readonly name: string;
  readonly signer: AccountSigner;
}

/** Who a token belongs to, and what the server offers. */
export interface Identity extends Grant {
  /** Absent for a caller with no passkey. The credential id is in hex. */
  readonly passkey: { readonly signer: AccountSigner; readonly credentialId: string } | undefined;
  /** Any of `agent`, `ledger`, `mint`, `relayer`, `fleet`, `accounts` and `solana_rpc`. */
  readonly services: readonly string[];
}

const ES256 = -7;
const HARMLESS = "This moves no funds.";

/** People, their keys and their invitations. A log-in gives a bearer token for the other clients. */
export class PeopleClient {
  readonly #http: Http;

  constructor({ serverUrl, timeoutMs = 30_000 }: { serverUrl: string; timeoutMs?: number }) {
    this.#http = new Http(serverUrl, "/v1/people", timeoutMs, { saysOk: false });
  }

  /** As an authority, which can pass on only what it has. Returns a secret that works once. */
  async invite(token: string, grant: Grant): Promise<{ invitation: string; expiresAt: Date }> {
    const reply = await this.#http.post("invitations", grant, { bearer: token });
    const expiresAt = new Date(Number(reply.get("expires_at_ms").u64()));
    return { invitation: reply.get("invitation").text(), expiresAt };
  }

  /** What an invitation offers, without spending it. */
  async offer(invitation: string): Promise<Grant & { rpId: string }> {
    const reply = await this.#http.post("offer", { invitation });
    return { ...readGrant(reply), rpId: reply.get("rp_id").text() };
  }

  /** The same, with the roles explained if they are a preset's. */
  async standingOffered(invitation: string): Promise<Standing> {
    return readStanding(await this.#http.post("offer", { invitation }));
  }

  /**
   * Makes a passkey, spends the invitation, and returns a token. Only ES256 is offered, because the
   * passkey is also a P-256 signer for accounts.
   */
  async join(invitation: string): Promise<string> {
    const { name, rpId } = await this.offer(invitation);
    const credential = await prompt((credentials) =>
      credentials.create({
        publicKey: {
          rp: { id: rpId, name: "Quorate" },
          user: { id: crypto.getRandomValues(new Uint8Array(32)), name, displayName: name },
          challenge: Uint8Array.from(sha256(utf8ToBytes(invitation))),
          pubKeyCredParams: [{ type: "public-key", alg: ES256 }],
          authenticatorSelection: { residentKey: "required", userVerification: "required" },
        },
      }),
    );
    const response = credential.response as AuthenticatorAttestationResponse;
    const reply = await this.#http.post("join", {
      invitation,
      credential_id: toHex(credential.rawId),
      client_data: toHex(response.clientDataJSON),
      attestation_object: toHex(response.attestationObject),
    });
    return reply.get("token").text();
  }

  /** Spends the invitation on a wallet, or on a revoked person's passkey, and returns a token. */
  async joinWith(invitation: string, key: OwnKey): Promise<string> {
    const { name } = await this.offer(invitation);
    const challenge = await this.#challenge();
    const proof = await challenge.signedBy(key, `Join Quorate as ${name}. ${HARMLESS}`);
    const body = { invitation, nonce: challenge.nonce, proof };
    return (await this.#http.post("join-with-key", body)).get("token").text();
  }

  /** Asks for a passkey, and returns a token. */
  async logIn(): Promise<string> {
    const assertion = await (await this.#challenge()).logInByPasskey();
    return (await this.#http.post("log-in", assertion)).get("token").text();
  }

  async logInWith(wallet: ConnectedWallet): Promise<string> {
    const challenge = await this.#challenge();
    const proof = await challenge.signedBy(wallet, `Log in to Quorate. ${HARMLESS}`);
    const body = { nonce: challenge.nonce, ...proof };
    return (await this.#http.post("log-in-with-wallet", body)).get("token").text();
  }

  /**
   * Has the wallet sign that it is to be linked. It is linked once `confirm` has been called, within
   * five minutes, with a key that the person already has.
   */
  async linkWallet(token: string, wallet: ConnectedWallet) {
    const { name } = await this.identity(token);
    const challenge = await this.#challenge();
    const statement = `Let wallet ${wallet.address} log in to Quorate as ${name}. ${HARMLESS}`;
    const proof = await challenge.signedBy(wallet, statement);
    return {
      confirm: async (key: OwnKey): Promise<void> => {
        const confirmation = await challenge.signedBy(key, statement);
        const body = { nonce: challenge.nonce, ...proof, confirmation };
        await this.#http.post("wallets", body, { bearer: token });
      },
    };
  }

  /** Another of the person's keys confirms. All their log-ins end, this one too. */
  async unlinkWallet(token: string, address: string, key: OwnKey): Promise<void> {
    const { name } = await this.identity(token);
    const challenge = await this.#challenge();
    const statement = `Stop wallet ${address} from logging in to Quorate as ${name}. ${HARMLESS}`;
    const confirmation = await challenge.signedBy(key, statement);
    const body = { nonce: challenge.nonce, address, confirmation };
    await this.#http.post("wallets/unlink", body, { bearer: token });
  }

  async logOut(token: string): Promise<void> {
    await this.#http.post("log-out", {}, { bearer: token });
  }

  async identity(token: string): Promise<Identity> {
    const reply = await this.#http.get("me", { bearer: token });
    return {
      ...readGrant(reply),
      passkey: reply.get("passkey").optional((passkey) => ({
        signer: readSigner(passkey.get("signer")),
        credentialId: passkey.get("credential_id").hex(),
      })),
      services: texts(reply.get("services")),
    };
  }

  /** Everyone who has a passkey and is not revoked. `directory` has wallets too. */
  async list(token: string): Promise<Person[]> {
    const reply = await this.#http.get("directory", { bearer: token });
    return reply.get("people").list((person) => ({
      name: person.get("name").text(),
      signer: readSigner(person.get("signer")),
    }));
  }

  /** Everyone who has joined, revoked or not, with all their keys. */
  async directory(token: string): Promise<DirectoryEntry[]> {
    return (await this.#http.get("roster", { bearer: token })).get("people").list(readEntry);
  }

  async presets(token: string): Promise<Preset[]> {
    return (await this.#http.get("presets", { bearer: token })).get("presets").list(readPreset);
  }

  /** As an authority. */
  async invitations(token: string): Promise<PendingInvitation[]> {
    const reply = await this.#http.get("invitations", { bearer: token });
    return reply.get("invitations").list(readInvitation);
  }

  /** As the authority that invited that name. */
  async withdraw(token: string, name: string): Promise<void> {
    await this.#http.post("invitations/withdraw", { name }, { bearer: token });
  }

  /** As an authority with all that person's roles and scopes. It removes no signer of an account. */
  async revoke(token: string, name: string): Promise<void> {
    await this.#http.post("revoke", { name }, { bearer: token });
  }

  async #challenge(): Promise<Challenge> {
    return new Challenge(await this.#http.post("challenges", {}), this.#http.serverUrl);
  }
}

const readGrant = (json: Json): Grant => ({
  name: json.get("name").text(),
  roles: texts(json.get("roles")),
  markets: texts(json.get("markets")),
});
