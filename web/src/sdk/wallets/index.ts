import { ethereumWallets } from "./ethereum.js";
import { solanaWallets } from "./solana.js";
import type { BrowserWallet } from "./wallet.js";

export type { BrowserWallet, ConnectedWallet } from "./wallet.js";

/** The wallets that answer now. One that loads late is found by asking again. It never prompts. */
export const browserWallets = (): BrowserWallet[] =>
  "dispatchEvent" in globalThis ? [...ethereumWallets(), ...solanaWallets()] : [];
