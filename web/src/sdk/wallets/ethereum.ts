// Ethereum wallets: EIP-1193 providers, found by EIP-6963.
import { checksummed } from "../account/key-words.js";
import { askWallet, type BrowserWallet, notSelected } from "./wallet.js";

interface Provider {
  request(call: { method: string; params?: unknown[] }): Promise<unknown>;
}

const ANNOUNCEMENT = "eip6963:announceProvider";
const ADDRESS = /^0x[0-9a-f]{40}$/i;

/** Those that announce themselves, or else the one that took `window.ethereum`. */
export function ethereumWallets(): BrowserWallet[] {
  const found = new Map<Provider, string>();
  const note = (event: Event) => {
    const { info, provider } = (event as CustomEvent).detail ?? {};
    if (typeof provider?.request === "function" && typeof info?.name === "string") {
      found.set(provider, info.name);
    }
  };
  addEventListener(ANNOUNCEMENT, note);
  dispatchEvent(new Event("eip6963:requestProvider"));
  removeEventListener(ANNOUNCEMENT, note);
  const { ethereum } = globalThis as { ethereum?: Provider };
  if (found.size === 0 && ethereum) {
    found.set(ethereum, "Ethereum wallet");
  }
  return [...found].map(([provider, name]) => adapt(provider, name));
}

function adapt(provider: Provider, name: string): BrowserWallet {
  const ask = (method: string, ...params: string[]) =>
    askWallet(() => provider.request({ method, params }));
  return {
    chain: "ethereum",
    name,
    addresses: () => ask("eth_accounts").then(addressesIn, () => []),
    async connect(wanted) {
      const offered = addressesIn(await ask("eth_requestAccounts"));
      const address = wanted === undefined ? offered[0] : checksummed(wanted);
      if (address === undefined || !offered.includes(address)) {
        throw notSelected(name, address);
      }
      return {
        chain: "ethereum",
        address,
        chainId: Number(await ask("eth_chainId")),
        signMessage: async ({ message }) =>
          String(await ask("personal_sign", message.raw, address)),
      };
    },
  };
}

const addressesIn = (reply: unknown) =>
  (Array.isArray(reply) ? reply.map(String) : [])
    .filter((each) => ADDRESS.test(each))
    .map(checksummed);
