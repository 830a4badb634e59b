import type { Account, Payload, Preview } from "../../sdk/index.js";
import { Failure, Scrolled } from "../parts.js";
import type { Visit } from "../visit.js";
import { inUnits } from "./assets.js";
import { payeeName } from "./book.js";
import { accountsOf } from "./desk.js";
import { shortened } from "./text.js";
import { Words } from "./words.js";

/** A node that is away must not keep anyone from voting, so its failure is a value. */
export type Simulated = Preview | { readonly failure: unknown };

export const simulate = (visit: Visit, account: Account, payload: Payload): Promise<Simulated> =>
  accountsOf(visit)
    .preview(account.name, payload)
    .catch((failure: unknown) => ({ failure }));

export function Simulation({ account, of }: { account: Account; of: Simulated }) {
  return (
    <section class="from-node" aria-label="Simulation">
      <h3>
        If it ran now{" "}
        <small class="quiet">From the node. Your signature does not cover this.</small>
      </h3>
      {"failure" in of ? (
        <>
          <p>It could not be simulated.</p>
          <Failure error={of.failure} />
        </>
      ) : (
        <>
          {of.error !== undefined && <p class="failure">It would fail: {of.error}</p>}
          {of.error === undefined && <Changes account={account} changes={of.changes} />}
          {of.notes.length > 0 && <Words lines={of.notes} />}
        </>
      )}
    </section>
  );
}

/** With its address, so that no name can pass for the account itself. */
function partyOf(account: Account, wallet: string): string {
  const name = payeeName(account, wallet);
  return name === undefined ? shortened(wallet) : `${name} (${shortened(wallet)})`;
}

function Changes({ account, changes }: { account: Account; changes: Preview["changes"] }) {
  const isOwn = ({ owner }: { owner: string }) => owner === account.vault_address;
  const ownFirst = [...changes.filter(isOwn), ...changes.filter((each) => !isOwn(each))];
  return (
    <Scrolled label="Changes of balances">
      <ul class="changes">
        {ownFirst.map(({ owner, mint, delta, decimals }) => (
          <li key={`${owner}/${mint}`}>
            <span title={owner}>{isOwn({ owner }) ? "This account" : partyOf(account, owner)}</span>{" "}
            <strong class={delta < 0n ? "figure" : "figure gain"}>
              {delta < 0n ? "−" : "+"}
              {inUnits(account, { mint, decimals, amount: delta < 0n ? -delta : delta })}
            </strong>
          </li>
        ))}
      </ul>
    </Scrolled>
  );
}
