import { useState } from "preact/hooks";
import { type ConnectedWallet, type OwnKey, type PersonKey, printedKey } from "../../sdk/index.js";
import { Card, Failure, Key, Opener, Row, Rows } from "../parts.js";
import { toast } from "../toast.js";
import { people, type Visit } from "../visit.js";
import { announceChange, REFUSED_AS_STRANGER, useAction } from "../work.js";
import { keyInWords } from "./methods.js";
import { CHAIN_NAMES, connectTo } from "./wallet.js";
import { WalletRows } from "./wallet-rows.js";

interface Props {
  visit: Visit;
  keys: readonly PersonKey[];
}

export function OwnKeys({ visit, keys }: Props) {
  return (
    <Card
      title="Your keys"
      aside={
        <Opener label="Link a wallet" small>
          {(close) => <Link visit={visit} keys={keys} onDone={close} />}
        </Opener>
      }
    >
      <Rows>
        {keys.map((key) => (
          <Row
            key={key.signer.public_key}
            title={key.kind === "passkey" ? "Passkey" : `${CHAIN_NAMES[key.kind]} wallet`}
            detail={<Key value={printedKey(key.signer)} whole />}
          >
            {key.address && keys.length > 1 && (
              <Opener label="Unlink" title={`Unlink ${keyInWords(key)}`} small>
                {() => <Unlink visit={visit} keys={keys} address={key.address as string} />}
              </Opener>
            )}
          </Row>
        ))}
      </Rows>
    </Card>
  );
}

function Link({ visit, keys, onDone }: Props & { onDone(): void }) {
  const action = useAction();
  const [begun, setBegun] = useState<{ address: string; confirm(key: OwnKey): Promise<void> }>();
  async function begin(wallet: ConnectedWallet) {
    const { address } = wallet;
    if (keys.some((key) => key.address === address)) {
      throw new Error(`You have ${address} already. Select another account in the wallet.`);
    }
    setBegun({ address, ...(await people.linkWallet(visit.token, wallet)) });
  }
  if (!begun) {
    return (
      <>
        <p>
          A linked wallet logs you in, and accounts can add it as a signer under your name. First
          the wallet signs, to show that it is yours.
        </p>
        <Rows>
          <WalletRows verb="Link" action={action} onConnected={begin} />
        </Rows>
        <Failure error={action.error} />
      </>
    );
  }
  const confirm = async (key: OwnKey) => {
    await begun.confirm(key);
    onDone();
    toast("The wallet is linked.");
    announceChange();
  };
  return (
    <>
      <p>
        Now confirm, with a key that you already have, that <Key value={begun.address} whole /> may
        log in as {visit.me.name}.
      </p>
      <Confirm visit={visit} keys={keys} onKey={confirm} />
    </>
  );
}

function Unlink({ visit, keys, address }: Props & { address: string }) {
  async function unlink(key: OwnKey) {
    await people.unlinkWallet(visit.token, address, key);
    dispatchEvent(new Event(REFUSED_AS_STRANGER));
  }
  return (
    <>
      <p>
        <Key value={address} whole /> will no longer log you in, and you will be logged out
        everywhere. An account that has it as a signer keeps it until that account removes it.
      </p>
      <Confirm visit={visit} keys={keys.filter((key) => key.address !== address)} onKey={unlink} />
    </>
  );
}

function Confirm({ visit, keys, onKey }: Props & { onKey(key: OwnKey): Promise<void> }) {
  const action = useAction();
  const use = async ({ kind, address = "" }: PersonKey) =>
    onKey(
      kind === "passkey" ? { passkey: visit.me.passkey ?? {} } : await connectTo(kind, address),
    );
  return (
    <>
      <Failure error={action.error} />
      <div class="buttons">
        {keys.map((key, at) => (
          <button
            key={key.signer.public_key}
            type="button"
            class={at === 0 ? "primary" : ""}
            aria-busy={action.busy}
            onClick={() => action.run(() => use(key))}
          >
            Confirm with {key.kind === "passkey" ? "your passkey" : keyInWords(key)}
          </button>
        ))}
      </div>
    </>
  );
}
