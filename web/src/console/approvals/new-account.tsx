import { useState } from "preact/hooks";
import { type AccountSigner, ethereumAddress, walletSigner } from "../../sdk/index.js";
import { Card, Failure, Field, Form, Key, Show } from "../parts.js";
import { link, people, type Visit } from "../visit.js";
import { useAction, useLoad } from "../work.js";
import { accountsOf } from "./desk.js";
import { duration, ticked, typed } from "./text.js";
import { browserWallet } from "./wallet.js";

const TIME_LOCKS = [60, 3600, 86_400, 3 * 86_400, 7 * 86_400, 30 * 86_400];

export function NewAccount({ visit }: { visit: Visit }) {
  const everyone = useLoad(() => people.list(visit.token));
  const [wallets, setWallets] = useState<AccountSigner[]>([]);
  const [creating, connecting] = [useAction(), useAction()];

  async function addWallet() {
    const added = await walletSigner(browserWallet());
    setWallets([...wallets.filter((each) => each.public_key !== added.public_key), added]);
  }

  async function create(values: FormData) {
    const chosen = ticked(values, "signer");
    const signers = [...(everyone.value ?? []).map(({ signer }) => signer), ...wallets].filter(
      ({ public_key }) => chosen.includes(public_key),
    );
    const threshold = Number(values.get("threshold"));
    if (threshold > signers.length) {
      throw new Error(`Choose at least ${threshold} of the signers, or ask for fewer approvals.`);
    }
    const { name } = await accountsOf(visit).create({
      name: typed(values, "name"),
      signers,
      threshold,
      time_lock_seconds: Number(values.get("time_lock")),
    });
    location.assign(link("accounts", name));
  }

  return (
    <Card title="New account">
      <Form action={creating} submit="Create the account" onSubmit={create}>
        <Field label="Name" hint="Lower-case letters, digits, - and _.">
          <input
            name="name"
            required
            pattern="[a-z0-9][a-z0-9_\-]{0,63}"
            autocomplete="off"
            autocapitalize="none"
          />
        </Field>
        <fieldset>
          <legend>Signers</legend>
          <Show of={everyone}>
            {(all) =>
              all.map(({ name, signer }) => (
                <label key={name} class="choice">
                  <input
                    type="checkbox"
                    name="signer"
                    value={signer.public_key}
                    defaultChecked={name === visit.me.name}
                  />
                  {name}
                </label>
              ))
            }
          </Show>
          {wallets.map((signer) => (
            <label key={signer.public_key} class="choice">
              <input type="checkbox" name="signer" value={signer.public_key} defaultChecked />
              Wallet <Key value={ethereumAddress(signer)} />
            </label>
          ))}
        </fieldset>
        <div class="buttons">
          <button
            type="button"
            aria-busy={connecting.busy}
            onClick={() => connecting.run(addWallet)}
          >
            Add an Ethereum wallet
          </button>
          <small class="quiet">It signs once to show its public key, which approves nothing.</small>
        </div>
        <Failure error={connecting.error} />
        <div class="columns">
          <Field label="Approvals needed">
            <input name="threshold" type="number" required min={1} max={255} defaultValue="2" />
          </Field>
          <Field label="Time lock" hint="The wait between approval and execution.">
            <select name="time_lock">
              <option value={0}>None</option>
              {TIME_LOCKS.map((seconds) => (
                <option key={seconds} value={seconds}>
                  {duration(seconds)}
                </option>
              ))}
            </select>
          </Field>
        </div>
      </Form>
    </Card>
  );
}
