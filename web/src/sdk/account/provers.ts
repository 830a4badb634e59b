import { secp256k1 } from "@noble/curves/secp256k1.js";
import { keccak_256 } from "@noble/hashes/sha3.js";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { hex } from "@scure/base";
import { orRefuse, QuorateError } from "../errors.js";
import { Json } from "../json.js";
import { fixed } from "../near/borsh.js";
import { formSigned, type MessageForm } from "../wallets/offchain-message.js";
import { type AccountSigner, canonicalKey, readSigner } from "./signer.js";

/** A proof without its signer and nonce. Bytes are hex. */
export type Evidence =
  | { kind: "plain" | "eip191"; signature: string }
  | { kind: "solana_message"; signature: string; form: MessageForm }
  | { kind: "webauthn"; signature: string; authenticator_data: string; client_data: string };

/** Something that signs digests for one key. */
export interface Prover {
  /** A signer's canonical key, or a session key, in lower-case hex. */
  readonly key: string;
  prove(digest: Uint8Array): Promise<Evidence>;
}

/** A viem account or wallet client fits. It signs `raw` as bytes, under EIP-191. */
export interface Wallet {
  signMessage(request: { message: { raw: `0x${string}` } }): Promise<string>;
}

/** Returns a signature of the text, bare or in an off-chain message envelope of its choice. */
export interface SolanaWallet {
  signText(text: string): Promise<Uint8Array>;
}

const RS_SIZE = 64;
const ENROLMENT = utf8ToBytes("Show my public key to Quorate. This approves nothing.");

/**
 * For a signer, or for a session key given by its public key. `sign` gets the digest, and hashes it
 * as its scheme does: with SHA-256 for P-256, and with Keccak-256 for secp256k1, where it may leave
 * out the recovery id.
 */
export function keyProver(
  holder: AccountSigner | string | Uint8Array,
  sign: (digest: Uint8Array) => Uint8Array | Promise<Uint8Array>,
): Prover {
  const isSessionKey = typeof holder === "string" || holder instanceof Uint8Array;
  const signer = signerOf(isSessionKey ? { type: "NATIVE", public_key: holder } : holder, [
    "NATIVE",
    "ED25519_EXTERNAL",
    "P256_NATIVE",
    "SECP256K1",
  ]);
  return {
    key: canonicalKey(signer),
    async prove(digest) {
      const signature = await sign(digest.slice());
      const whole =
        signer.type === "SECP256K1" && signature.length === RS_SIZE
          ? withRecoveryId(signature, keccak_256(digest), signer)
          : signature;
      return { kind: "plain", signature: hex.encode(whole) };
    },
  };
}

export function walletProver(signer: AccountSigner, wallet: Wallet): Prover {
  return {
    key: canonicalKey(signerOf(signer, ["SECP256K1"])),
    prove: async (digest) => ({
      kind: "eip191",
      signature: hex.encode(await personalSign(wallet, digest)),
    }),
  };
}

/** A Solana wallet signs no raw digest, so it is given a line of text that holds it. */
export function solanaWalletProver(signer: AccountSigner, wallet: SolanaWallet): Prover {
  const key = canonicalKey(signerOf(signer, ["NATIVE", "ED25519_EXTERNAL"]));
  return {
    key,
    async prove(digest) {
      const text = `Sign Quorate account operation ${hex.encode(digest)}`;
      const signature = await wallet.signText(text);
      const form = formSigned(text, hex.decode(key), signature);
      if (form === undefined) {
        const message = "the wallet signed with another key, or in a form that is not known here";
        throw new QuorateError("invalid_signature", message, { facts: { culprit: key } });
      }
      return { kind: "solana_message", form, signature: hex.encode(signature) };
    },
  };
}

/** A wallet tells only its address, so this recovers its public key from one signature. */
export async function walletSigner(wallet: Wallet): Promise<AccountSigner> {
  const signature = await personalSign(wallet, ENROLMENT);
  const prefix = utf8ToBytes(`\x19Ethereum Signed Message:\n${ENROLMENT.length}`);
  const hash = keccak_256(concatBytes(prefix, ENROLMENT));
  const recoveryId = (signature[RS_SIZE] as number) % 27;
  return { type: "SECP256K1", public_key: recover(signature, recoveryId, hash) };
}

export function signerOf(given: object, types: readonly AccountSigner["type"][]): AccountSigner {
  const signer = readSigner(new Json(given, "signer"));
  if (!types.includes(signer.type)) {
    throw new QuorateError("invalid_input", `this prover is not for a ${signer.type} signer`);
  }
  return signer;
}

export async function personalSign(wallet: Wallet, message: Uint8Array): Promise<Uint8Array> {
  const text = await wallet.signMessage({ message: { raw: `0x${hex.encode(message)}` } });
  return orRefuse("invalid_signature", "the wallet's signature is not hex", () =>
    fixed(hex.decode(text.replace(/^0x/, "")), RS_SIZE + 1, "a wallet's signature"),
  );
}

function withRecoveryId(signature: Uint8Array, hash: Uint8Array, signer: AccountSigner) {
  const id = [0, 1].find((each) => recover(signature, each, hash) === signer.public_key);
  if (id === undefined) {
    const message = "that is not this signer's signature of the digest's Keccak-256 hash";
    throw new QuorateError("invalid_signature", message, {
      facts: { culprit: canonicalKey(signer) },
    });
  }
  return Uint8Array.of(...signature, id);
}

function recover(signature: Uint8Array, recoveryId: number, hash: Uint8Array): string {
  return orRefuse("invalid_signature", "that is not a secp256k1 signature", () => {
    const parsed = secp256k1.Signature.fromBytes(signature.subarray(0, RS_SIZE), "compact");
    const point = parsed.addRecoveryBit(recoveryId).recoverPublicKey(hash);
    return hex.encode(point.toBytes(false).subarray(1));
  });
}
