import type { Balance } from "../../sdk/index.js";
import { assetName, assetSymbol, figure } from "../approvals/assets.js";
import type { AtAccount } from "../approvals/desk.js";
import { Badge, Notice, Show } from "../parts.js";
import { NameOffer } from "../settings/book.js";
import { offers } from "../visit.js";
import type { Loaded } from "../work.js";

export function Balances({ desk, account, of }: AtAccount & { of: Loaded<readonly Balance[]> }) {
  if (!offers(desk.visit, "solana_rpc")) {
    return (
      <Notice tone="waiting">
        This server has no Solana node, so it shows no balances and sends nothing by itself.
      </Notice>
    );
  }
  // Anyone can send an account a token, so those without a name come last.
  const rank = ({ mint }: Balance) => Number(assetSymbol(account, mint) === undefined);
  return (
    <section class="stack" aria-label="Balances">
      <Show of={of}>
        {(balances) => (
          <>
            <ul class="balances">
              {[...balances]
                .sort((a, b) => rank(a) - rank(b))
                .map((balance) => (
                  <li key={`${balance.mint}/${balance.frozen}`} class="card">
                    <div>
                      <strong class="figure">{figure(balance)}</strong>{" "}
                      <span class="quiet" title={balance.mint}>
                        {assetName(account, balance.mint)}
                      </span>
                    </div>
                    {balance.frozen && <Badge tone="bad">Frozen by its issuer</Badge>}
                    {balance.mint !== undefined && rank(balance) === 1 && (
                      <NameOffer
                        desk={desk}
                        account={account}
                        kind="TOKEN"
                        address={balance.mint}
                      />
                    )}
                  </li>
                ))}
            </ul>
            {balances.every(({ mint, amount }) => mint !== undefined || amount === 0n) && (
              <Notice tone="waiting">
                This account needs some SOL to pay fees. Receive shows where to send it.
              </Notice>
            )}
          </>
        )}
      </Show>
    </section>
  );
}
