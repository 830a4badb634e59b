import type { SolanaWallet, Wallet } from "../account/provers.js";

/** One account of a wallet, ready to sign. The address is checksummed (EIP-55), or Base58. */
export type ConnectedWallet =
  | (Wallet & { readonly chain: "ethereum"; readonly address: string; readonly chainId: number })
  | (SolanaWallet & { readonly chain: "solana"; readonly address: string });

/** A wallet that is installed in this browser. */
export interface BrowserWallet {
  readonly chain: ConnectedWallet["chain"];
  /** What it calls itself. */
  readonly name: string;
  /** Those that it already shows to this site. It never prompts, and a locked wallet has none. */
  addresses(): Promise<string[]>;
  /** It may prompt. Without an address, it takes the account that is selected. */
  connect(address?: string): Promise<ConnectedWallet>;
}

/** Wallets often reject with a plain object, which this makes an error that can be shown. */
export async function askWallet<T>(request: () => Promise<T>): Promise<T> {
  try {
    return await request();
  } catch (cause) {
    const reason = (cause as { message?: string } | undefined)?.message ?? "it gave no reason";
    throw new Error(`The wallet declined: ${reason}`, { cause });
  }
}

export const notSelected = (wallet: string, address = "an account") =>
  new Error(`Select ${address} in ${wallet}, and try again.`);
