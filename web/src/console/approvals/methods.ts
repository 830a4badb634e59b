import {
  type Member,
  ownerOf,
  type PersonKey,
  type Prover,
  passkeyProver,
  printedKey,
  solanaWalletProver,
  walletProver,
} from "../../sdk/index.js";
import { has } from "../visit.js";
import type { Desk } from "./desk.js";
import { sessionProver } from "./session-keys.js";
import { hexToBase64Url, nowSeconds } from "./text.js";
import { browserWallet, CHAIN_NAMES, type Chain, solanaWallet, walletsOn } from "./wallet.js";

/** A way to sign for a member from this browser. */
export interface Method {
  /** An `unconnected` wallet may turn out not to hold the member's key. */
  readonly kind: (typeof BY_PREFERENCE)[number];
  readonly label: string;
  /** The key of the member that it signs for. */
  readonly member: string;
  readonly prover: Prover;
}

const BY_PREFERENCE = ["session", "passkey", "wallet", "unconnected"] as const;

const CHAINS: Readonly<Record<string, Chain>> = {
  SECP256K1: "ethereum",
  NATIVE: "solana",
  ED25519_EXTERNAL: "solana",
};

/** The best comes first. */
export function methodsFor(desk: Desk, members: readonly Member[]): Method[] {
  const all = has(desk.visit, "submitter")
    ? members.flatMap((each) => [
        bySession(desk, each),
        byPasskey(desk, each),
        byWallet(desk, each),
      ])
    : [];
  return BY_PREFERENCE.flatMap((kind) =>
    all.flatMap((each) => (each?.kind === kind ? [each] : [])),
  );
}

export function keyInWords({ kind, address = "" }: Pick<PersonKey, "kind" | "address">): string {
  const start = address.slice(0, kind === "ethereum" ? 6 : 4);
  return kind === "passkey"
    ? "Passkey"
    : `${CHAIN_NAMES[kind]} wallet ${start}…${address.slice(-4)}`;
}

function bySession({ visit }: Desk, { key, session }: Member): Method | undefined {
  const running = session && session.expires_at > nowSeconds();
  const prover = running ? sessionProver(visit, session.key) : undefined;
  return prover && { kind: "session", label: "This tab's session key", member: key, prover };
}

function byPasskey({ visit }: Desk, { key, signer }: Member): Method | undefined {
  const { passkey } = visit.me;
  if (signer.type !== "P256_WEBAUTHN" || signer.public_key !== passkey?.signer.public_key) {
    return undefined;
  }
  const prover = passkeyProver({ signer, credentialId: hexToBase64Url(passkey.credentialId) });
  return { kind: "passkey", label: "Your passkey", member: key, prover };
}

function byWallet(desk: Desk, { key, signer }: Member): Method | undefined {
  const chain = CHAINS[signer.type];
  if (chain === undefined) {
    return undefined;
  }
  const address = printedKey(signer);
  const owner = ownerOf(desk.people, signer);
  const isAtHand = owner?.name === desk.visit.me.name || desk.wallets.includes(address);
  // An Ed25519 key that nobody has linked is as likely to be a key file, so no guess is made for it.
  const mayBeAtHand = !owner && chain === "ethereum" && walletsOn(chain).length > 0;
  if (!isAtHand && !mayBeAtHand) {
    return undefined;
  }
  return {
    kind: isAtHand ? "wallet" : "unconnected",
    label: keyInWords({ kind: chain, address }),
    member: key,
    prover:
      chain === "ethereum"
        ? walletProver(signer, browserWallet(address))
        : solanaWalletProver(signer, solanaWallet(address)),
  };
}
