import {
  ethereumAddress,
  type Member,
  type Prover,
  passkeyProver,
  walletProver,
} from "../../sdk/index.js";
import { has } from "../visit.js";
import { type Desk, nameOf } from "./desk.js";
import { sessionProver } from "./session-keys.js";
import { hexToBase64Url, nowSeconds } from "./text.js";
import { browserWallet, hasWallet } from "./wallet.js";

/** A way to sign for a member from this browser. */
export interface Method {
  /** An `unconnected` wallet may turn out not to hold the member's key. */
  readonly kind: (typeof BY_PREFERENCE)[number];
  readonly label: string;
  readonly prover: Prover;
}

const BY_PREFERENCE = ["session", "passkey", "wallet", "unconnected"] as const;

export function methodsFor(desk: Desk, members: readonly Member[]): Method[] {
  const all = has(desk.visit, "submitter") ? members.flatMap((each) => methodsOf(desk, each)) : [];
  return BY_PREFERENCE.flatMap((kind) => all.filter((method) => method.kind === kind));
}

function methodsOf(desk: Desk, member: Member): Method[] {
  const { signer, session } = member;
  const { passkey } = desk.visit.me;
  const methods: Method[] = [];
  const running =
    session && session.expires_at > nowSeconds() && sessionProver(desk.visit, session.key);
  if (running) {
    const label = `Session key of ${nameOf(desk, member)}`;
    methods.push({ kind: "session", label, prover: running });
  }
  if (signer.type === "P256_WEBAUTHN" && signer.public_key === passkey?.signer.public_key) {
    const prover = passkeyProver({ signer, credentialId: hexToBase64Url(passkey.credentialId) });
    methods.push({ kind: "passkey", label: "Your passkey", prover });
  }
  if (signer.type === "SECP256K1" && hasWallet()) {
    const address = ethereumAddress(signer);
    methods.push({
      kind: desk.wallets.includes(address) ? "wallet" : "unconnected",
      label: nameOf(desk, member),
      prover: walletProver(signer, browserWallet(address)),
    });
  }
  return methods;
}
