import { browserWallets, type ConnectedWallet } from "../../sdk/index.js";
import { Row } from "../parts.js";
import { type Action, useLoad } from "../work.js";
import { CHAIN_NAMES, connect } from "./wallet.js";

const LOOK_AGAIN_MS = 1500;

interface Props {
  /** The buttons say this, and then the wallet's name. */
  verb: string;
  action: Action;
  onConnected(wallet: ConnectedWallet): Promise<unknown>;
}

/** A row for each chain, with a button for each of this browser's wallets. It goes in `Rows`. */
export function WalletRows({ verb, action, onConnected }: Props) {
  const { value: installed = browserWallets() } = useLoad(async () => browserWallets(), [], {
    everyMs: LOOK_AGAIN_MS,
  });
  return (["ethereum", "solana"] as const).map((chain) => {
    const wallets = installed.filter((wallet) => wallet.chain === chain);
    return (
      <Row
        key={chain}
        title={`${CHAIN_NAMES[chain]} wallet`}
        detail={wallets.length === 0 && "None was found in this browser."}
      >
        {wallets.map((wallet) => (
          <button
            key={wallet.name}
            type="button"
            aria-busy={action.busy}
            onClick={() => action.run(() => connect(wallet).then(onConnected))}
          >
            {verb} {wallet.name}
          </button>
        ))}
      </Row>
    );
  });
}
