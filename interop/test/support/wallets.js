// Wallets for a Chromium page. Their keys stay in Node, where viem and @solana/kit make the bytes.
import assert from "node:assert/strict";
import { ed25519 } from "@noble/curves/ed25519.js";
import { base58, hex } from "@scure/base";
import { getOffchainMessageEncoder } from "@solana/kit";
import { hexToString } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";

const DECLINED = { error: { code: 4001, message: "User rejected the request." } };
const NO_APPLICATION = base58.encode(new Uint8Array(32));
const [ASCII, UTF8] = [0, 1];

let installed = 0;

class TestWallet {
  /** Each text that it was asked to sign, declined ones too. */
  shown = [];
  /** While true, its owner turns down every request to sign. */
  declines = false;
  /** Like a real wallet, it shows a site no address until it has been asked to connect. */
  connected = false;

  get prompts() {
    return this.shown.length;
  }

  /** Call before the page loads. */
  async install(page) {
    const bridge = `askWallet${installed++}`;
    await page.exposeFunction(bridge, (call) => this.answer(call));
    await page.addInitScript(this.inPage, { bridge, ...this.traits });
  }

  async prompt(text, sign) {
    this.shown.push(text);
    return this.declines ? DECLINED : { result: await sign() };
  }
}

class EthereumWallet extends TestWallet {
  inPage = announceEthereumWallet;

  constructor({ account = privateKeyToAccount(generatePrivateKey()), name, announces = true }) {
    super();
    this.account = account;
    this.address = account.address;
    this.name = announces ? (name ?? "Test Ethereum wallet") : "Ethereum wallet";
    this.traits = { name: this.name, announces };
  }

  answer({ method, params }) {
    this.connected ||= method === "eth_requestAccounts";
    if (method === "personal_sign") {
      const [raw, address] = params;
      assert.ok(this.connected);
      assert.equal(address.toLowerCase(), this.address.toLowerCase());
      return this.prompt(hexToString(raw), () => this.account.signMessage({ message: { raw } }));
    }
    const addresses = this.connected ? [this.address.toLowerCase()] : [];
    return { result: method === "eth_chainId" ? "0x2105" : addresses };
  }
}

class SolanaWallet extends TestWallet {
  inPage = registerSolanaWallet;
  #secret;

  constructor({ secret = ed25519.utils.randomSecretKey(), name = "Test Solana wallet", ledger }) {
    super();
    this.#secret = secret;
    this.name = name;
    this.ledger = ledger;
    this.publicKey = ed25519.getPublicKey(secret);
    this.address = base58.encode(this.publicKey);
    this.signer = { type: "NATIVE", public_key: hex.encode(this.publicKey) };
    this.traits = { name, ledger, address: this.address, publicKey: [...this.publicKey] };
  }

  /** As the SDK's `solanaWalletProver` asks. */
  async signText(text) {
    return ed25519.sign(this.#envelope(text), this.#secret);
  }

  answer({ silent, text }) {
    if (text === undefined) {
      this.connected ||= !silent;
      return { result: this.connected };
    }
    return this.prompt(text, async () => ({
      signed: [...this.#envelope(text)],
      signature: [...(await this.signText(text))],
    }));
  }

  #envelope(text) {
    const body = Buffer.from(text);
    const format = /^[ -~]+$/.test(text) ? ASCII : UTF8;
    const requiredSignatories = [{ address: this.address }];
    const encode = (message) =>
      getOffchainMessageEncoder().encode({ requiredSignatories, ...message });
    switch (this.ledger) {
      case "v1":
        return encode({ version: 1, content: text });
      case "v0":
        return encode({ version: 0, applicationDomain: NO_APPLICATION, content: { format, text } });
      case "compact": {
        // @solana/kit has no encoder for this one.
        const header = Buffer.from("\xffsolana offchain\0...", "latin1");
        header.writeUInt16LE(body.length, header.writeUInt8(format, 17));
        return Buffer.concat([header, body]);
      }
      default:
        return body;
    }
  }
}

/** An EIP-1193 provider. It announces itself by EIP-6963, or else is only `window.ethereum`. */
export const ethereumWallet = (options = {}) => new EthereumWallet(options);

/**
 * A Wallet Standard wallet. With `ledger` as "compact" or "v0", its `solana:signMessage` signs that
 * envelope. With "v1", its account has only `solana:signOffchainMessage`.
 */
export const solanaWallet = (options = {}) => new SolanaWallet(options);

function announceEthereumWallet({ bridge, name, announces }) {
  const provider = {
    async request(call) {
      const { result, error } = await globalThis[bridge](call);
      return error ? Promise.reject(error) : result;
    },
  };
  globalThis.ethereum = provider;
  const info = { uuid: crypto.randomUUID?.(), name, rdns: "test.wallet", icon: "data:," };
  const announce = () =>
    dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail: { info, provider } }));
  if (announces) {
    addEventListener("eip6963:requestProvider", announce);
    announce();
  }
}

function registerSolanaWallet({ bridge, name, ledger, address, publicKey }) {
  const chains = ["solana:mainnet"];
  const features = [ledger === "v1" ? "solana:signOffchainMessage" : "solana:signMessage"];
  const account = { address, publicKey: Uint8Array.from(publicKey), chains, features };
  async function sign(input, text, field) {
    if (input.account !== account) {
      throw new Error("That is not this wallet's account.");
    }
    const { result, error } = await globalThis[bridge]({ text });
    if (error) {
      throw Object.assign(new Error(error.message), error);
    }
    return [
      { [field]: Uint8Array.from(result.signed), signature: Uint8Array.from(result.signature) },
    ];
  }
  const wallet = {
    version: "1.0.0",
    name,
    icon: "data:,",
    chains,
    accounts: [],
    features: {
      "standard:connect": {
        version: "1.0.0",
        async connect({ silent = false } = {}) {
          wallet.accounts = (await globalThis[bridge]({ silent })).result ? [account] : [];
          return { accounts: wallet.accounts };
        },
      },
      "solana:signMessage": {
        version: "1.0.0",
        async signMessage(input) {
          if (ledger === "v1") {
            throw new Error("A Ledger cannot sign a bare message.");
          }
          const text = new TextDecoder("utf-8", { fatal: true }).decode(input.message);
          return sign(input, text, "signedMessage");
        },
      },
      ...(ledger === "v1" && {
        "solana:signOffchainMessage": {
          version: "1.0.0",
          supportedMessageVersions: [1],
          signOffchainMessage: (input) => sign(input, input.message, "signedOffchainMessage"),
        },
      }),
    },
  };
  const register = (app) => app.register(wallet);
  addEventListener("wallet-standard:app-ready", ({ detail }) => register(detail));
  dispatchEvent(new CustomEvent("wallet-standard:register-wallet", { detail: register }));
}
