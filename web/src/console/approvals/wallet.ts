// The browser's Ethereum wallet, through EIP-1193.
import type { Wallet } from "../../sdk/index.js";

interface Provider {
  request(call: { method: string; params?: unknown[] }): Promise<unknown>;
}

const provider = () => (globalThis as { ethereum?: Provider }).ethereum;

export const hasWallet = () => provider() !== undefined;

async function ask(method: string, params: unknown[] = []): Promise<unknown> {
  const wallet = provider();
  if (!wallet) {
    throw new Error("This browser has no Ethereum wallet.");
  }
  try {
    return await wallet.request({ method, params });
  } catch (cause) {
    // Wallets often reject with a plain object.
    const reason = (cause as { message?: string } | undefined)?.message ?? "it gave no reason";
    throw new Error(`The wallet declined: ${reason}`, { cause });
  }
}

const addresses = (reply: unknown) =>
  Array.isArray(reply) ? reply.map((each) => String(each).toLowerCase()) : [];

/** Never prompts. A missing or locked wallet has none. */
export const connectedAddresses = () => ask("eth_accounts").then(addresses, () => []);

/** Connects when first asked to sign. Without `wanted`, it signs with the selected address. */
export const browserWallet = (wanted?: string): Wallet => ({
  async signMessage({ message }) {
    const offered = addresses(await ask("eth_requestAccounts"));
    const address = wanted ?? offered[0];
    if (address === undefined || !offered.includes(address)) {
      throw new Error(`Select ${wanted ?? "an address"} in your wallet, and try again.`);
    }
    return String(await ask("personal_sign", [message.raw, address]));
  },
});
