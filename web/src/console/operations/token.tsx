import type { MintQuorum, MintToken, MintTotals } from "../../sdk/index.js";
import { Card, Empty, Key } from "../parts.js";
import { type Quorum, QuorumTree } from "../quorum-tree.js";
import { amount } from "./values.js";

const treeOf = ({ threshold, keys, groups }: MintQuorum): Quorum => ({
  threshold,
  members: [...keys.map((key) => ({ label: <Key value={key} /> })), ...groups.map(treeOf)],
});

export function TokenCard({ token }: { token: MintToken }) {
  const { id, governors, totals, configs } = token;
  return (
    <Card title={`Token ${id}`}>
      {totals && <Minted of={totals} label={`Minted of token ${id} under all configs`} />}
      <div class="columns">
        <div class="tile">
          <h3>Governors</h3>
          {governors ? (
            <QuorumTree quorum={treeOf(governors)} />
          ) : (
            <p class="quiet">None in the tokens file in force.</p>
          )}
        </div>
        {configs.map((config, at) => (
          <div key={at} class="tile">
            <h3>Mint config {at + 1}</h3>
            <Minted of={config} label={`Minted of token ${id} under config ${at + 1}`} />
            <QuorumTree quorum={treeOf(config.minters)} />
          </div>
        ))}
        {configs.length === 0 && (
          <Empty>Nobody can mint until the governors sign a mint config.</Empty>
        )}
      </div>
    </Card>
  );
}

function Minted({ of: { minted, limit }, label }: { of: MintTotals; label: string }) {
  const share = limit === 0n ? 1 : Number(minted) / Number(limit);
  return (
    <div>
      <p>
        <strong>{amount(minted)}</strong> of {amount(limit)} minted
      </p>
      <meter aria-label={label} min={0} max={1} high={0.9} value={share} />
    </div>
  );
}
