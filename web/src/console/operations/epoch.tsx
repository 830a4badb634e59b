import type { Commitment, Epoch, Outcome, SignerSet } from "../../sdk/index.js";
import { Badge, Card, Empty, Key, Page, Show, Table } from "../parts.js";
import { QuorumTree } from "../quorum-tree.js";
import { link, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { operator } from "./access.js";
import { quorumOf } from "./signer-set.js";
import { Facts, Status, Time } from "./values.js";

export function EpochPage({ visit, market, id }: { visit: Visit; market: string; id: string }) {
  const client = operator(visit);
  const loaded = useLoad(
    () => Promise.all([client.epoch(market, id), client.signerSets()]),
    [market, id],
  );
  return (
    <Page title={`Epoch ${id}`} back={{ href: link("oracle", market), label: market }}>
      <Show of={loaded}>
        {([epoch, sets]) => <EpochCard title="Updates" epoch={epoch} sets={sets} />}
      </Show>
    </Page>
  );
}

export function EpochCard(props: { title: string; epoch: Epoch; sets: readonly SignerSet[] }) {
  const { title, epoch, sets } = props;
  return (
    <Card title={title} aside={<Status of={epoch.status} />}>
      {epoch.commitments.length === 0 && <Empty>Nothing has been committed yet.</Empty>}
      {epoch.commitments.map((commitment) => (
        <Update
          key={commitment.hash}
          commitment={commitment}
          set={sets.find((set) => set.id === commitment.signerSetId)}
        />
      ))}
    </Card>
  );
}

function Update({ commitment, set }: { commitment: Commitment; set: SignerSet | undefined }) {
  const { reveal, sequence, isFinal } = commitment;
  return (
    <div class="tile">
      <h3>
        Sequence {String(sequence)} {isFinal && <Badge tone="good">final</Badge>}
      </h3>
      <div class="columns">
        <Facts
          of={{
            Committed: <Time at={commitment.committedAt} />,
            Commitment: <Key value={commitment.hash} />,
            Bundle: reveal ? <Key value={reveal.bundleHash} /> : "Hidden until it is revealed",
          }}
        />
        {set && reveal && (
          <div>
            <QuorumTree quorum={quorumOf(set, reveal.signers)} progress />
            <small class="quiet">Against signer set {set.id} as it stands now.</small>
          </div>
        )}
      </div>
      {reveal && <Outcomes list={reveal.outcomes} />}
    </div>
  );
}

function Outcomes({ list }: { list: readonly Outcome[] }) {
  const percent = (p: number) =>
    p.toLocaleString("en", { style: "percent", maximumFractionDigits: 7 });
  return (
    <Table
      columns={["Outcome", "Probability", "Interval"]}
      rows={list.map(({ id, p, low, high }) => [
        id,
        percent(p),
        low === high ? "None" : `${percent(low)} to ${percent(high)}`,
      ])}
    />
  );
}
