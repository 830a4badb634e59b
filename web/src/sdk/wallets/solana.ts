// Solana wallets, by the Wallet Standard.
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { askWallet, type BrowserWallet, notSelected } from "./wallet.js";

interface Account {
  readonly address: string;
  readonly publicKey: Uint8Array;
  readonly chains: readonly string[];
  readonly features: readonly string[];
}

type Signing<Input> = (
  input: Input & { account: Account },
) => Promise<readonly { signature: Uint8Array }[]>;

interface StandardWallet {
  readonly name: string;
  readonly accounts: readonly Account[];
  readonly features: {
    readonly "standard:connect"?: { connect(): Promise<{ accounts: readonly Account[] }> };
    readonly [BARE]?: { signMessage: Signing<{ message: Uint8Array }> };
    readonly [ENVELOPED]?: {
      signOffchainMessage: Signing<{
        messageVersion: 1;
        message: string;
        requiredSigners: Uint8Array[];
      }>;
    };
  };
}

const BARE = "solana:signMessage";
const ENVELOPED = "solana:signOffchainMessage";

/** Those that can sign a message. Wallets of other chains answer the same call. */
export function solanaWallets(): BrowserWallet[] {
  const found = new Set<StandardWallet>();
  const register = (...wallets: StandardWallet[]) => {
    for (const wallet of wallets) {
      found.add(wallet);
    }
    return () => {};
  };
  dispatchEvent(new CustomEvent("wallet-standard:app-ready", { detail: { register } }));
  return [...found].filter(({ features }) => features?.[BARE] ?? features?.[ENVELOPED]).map(adapt);
}

function adapt(wallet: StandardWallet): BrowserWallet {
  return {
    chain: "solana",
    name: wallet.name,
    // A silent connect would find more, but a wallet may prompt for it all the same.
    addresses: async () => onSolana(wallet.accounts).map(({ address }) => address),
    async connect(wanted) {
      const pick = (accounts: readonly Account[]) =>
        onSolana(accounts).find(({ address }) => address === (wanted ?? address));
      const connect = async () => wallet.features["standard:connect"]?.connect();
      const account = pick(wallet.accounts) ?? pick((await askWallet(connect))?.accounts ?? []);
      if (!account) {
        throw notSelected(wallet.name, wanted);
      }
      return {
        chain: "solana",
        address: account.address,
        signText: (text) => askWallet(() => sign(wallet, account, text)),
      };
    },
  };
}

/**
 * Some wallets put a Ledger's envelope round a plain message themselves. Others have to be asked
 * for one, which they show by leaving the plain feature out, or by failing at it.
 */
async function sign({ features }: StandardWallet, account: Account, text: string) {
  const bare = features[BARE];
  const enveloped = features[ENVELOPED];
  const inEnvelope = () =>
    enveloped?.signOffchainMessage({
      account,
      messageVersion: 1,
      message: text,
      requiredSigners: [account.publicKey],
    });
  const results = await (bare && (!enveloped || account.features.includes(BARE))
    ? bare
        .signMessage({ account, message: utf8ToBytes(text) })
        .catch((error) => (enveloped && !isOwnersNo(error) ? inEnvelope() : Promise.reject(error)))
    : inEnvelope());
  const signature = results?.[0]?.signature;
  if (!signature) {
    throw new Error("it returned no signature");
  }
  return Uint8Array.from(signature);
}

/** Whoever has said no is not asked again. */
function isOwnersNo(error: { code?: unknown; message?: unknown } | undefined): boolean {
  return error?.code === 4001 || /reject|cancel|declin|denied/i.test(String(error?.message));
}

const onSolana = (accounts: readonly Account[]) =>
  accounts.filter(({ chains }) => chains.some((chain) => chain.startsWith("solana:")));
