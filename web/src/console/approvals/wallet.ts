// This browser's wallets, and which of them holds an address.
import {
  type BrowserWallet,
  browserWallets,
  type ConnectedWallet,
  type SolanaWallet,
  type Wallet,
} from "../../sdk/index.js";

export type Chain = BrowserWallet["chain"];

export const CHAIN_NAMES = { ethereum: "Ethereum", solana: "Solana" } as const;

// Followed by an address. It names the wallet that last held it, so that no other is asked.
const HOLDER = "quorate-wallet:";

export const walletsOn = (chain: Chain) => browserWallets().filter((each) => each.chain === chain);

/** Never prompts. */
export const connectedAddresses = async () =>
  (await Promise.all(browserWallets().map(addressesOf))).flat();

/** Without an address, it takes the account that is selected in the wallet. */
export async function connect(wallet: BrowserWallet, address?: string): Promise<ConnectedWallet> {
  const connected = await wallet.connect(address);
  localStorage.setItem(HOLDER + connected.address, wallet.name);
  return connected;
}

/** Asks the wallet that is known to hold the address. If none is, it asks each in turn. */
export async function connectTo(chain: Chain, address: string): Promise<ConnectedWallet> {
  const installed = walletsOn(chain);
  const shown = await Promise.all(installed.map(addressesOf));
  const holder =
    installed.find((_, at) => shown[at]?.includes(address)) ??
    installed.find(({ name }) => name === localStorage.getItem(HOLDER + address));
  let failure: unknown = new Error(
    `This takes the ${CHAIN_NAMES[chain]} wallet ${address}, and this browser has no ${CHAIN_NAMES[chain]} wallet.`,
  );
  for (const wallet of holder ? [holder] : installed) {
    try {
      return await connect(wallet, address);
    } catch (error) {
      // The key may have moved to another wallet, which the next try will ask too.
      localStorage.removeItem(HOLDER + address);
      failure = error;
    }
  }
  throw failure;
}

/** Connects when first asked to sign. Without an address, it takes the first wallet's selected one. */
export const browserWallet = (address?: string): Wallet => ({
  async signMessage(request) {
    const [first] = walletsOn("ethereum");
    if (!first && !address) {
      throw new Error("This browser has no Ethereum wallet.");
    }
    const wallet = await (address
      ? connectTo("ethereum", address)
      : connect(first as BrowserWallet));
    return (wallet as Wallet).signMessage(request);
  },
});

/** Connects when first asked to sign. */
export const solanaWallet = (address: string): SolanaWallet => ({
  signText: async (text) => ((await connectTo("solana", address)) as SolanaWallet).signText(text),
});

const ANSWER_MS = 1000;

/** A wallet that never answers must not hold up the page. */
const addressesOf = (wallet: BrowserWallet) =>
  Promise.race([
    wallet.addresses().catch((): string[] => []),
    new Promise<string[]>((resolve) => setTimeout(resolve, ANSWER_MS, [])),
  ]);
