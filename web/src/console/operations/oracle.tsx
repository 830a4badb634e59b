import type { Market } from "../../sdk/index.js";
import { Card, Empty, Page, Show, Table } from "../parts.js";
import { link, type PageProps, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { operator } from "./access.js";
import { EpochPage } from "./epoch.js";
import { MarketPage } from "./market.js";
import { SignerSetView } from "./signer-set.js";
import { duration, Status } from "./values.js";

export function Oracle({ visit, path: [market, epoch] }: PageProps) {
  if (market === undefined) {
    return <Overview visit={visit} />;
  }
  return epoch === undefined ? (
    <MarketPage visit={visit} id={market} />
  ) : (
    <EpochPage visit={visit} market={market} id={epoch} />
  );
}

function Overview({ visit }: { visit: Visit }) {
  const markets = useLoad(() => operator(visit).markets());
  const sets = useLoad(() => operator(visit).signerSets());
  return (
    <Page title="Oracle" lead="Markets, and the signer sets whose updates they accept.">
      <Card title="Markets">
        <Show of={markets}>{(list) => <Markets list={list} />}</Show>
      </Card>
      <Card title="Signer sets">
        <Show of={sets}>
          {(list) =>
            list.length === 0 ? (
              <Empty>
                No signer sets yet. The authority makes one with <code>quorate set create</code>.
              </Empty>
            ) : (
              <div class="columns">
                {list.map((set) => (
                  <SignerSetView key={set.id} set={set} />
                ))}
              </div>
            )
          }
        </Show>
      </Card>
    </Page>
  );
}

function Markets({ list }: { list: readonly Market[] }) {
  if (list.length === 0) {
    return (
      <Empty>
        No markets yet. The authority makes one with <code>quorate market create</code>.
      </Empty>
    );
  }
  return (
    <Table
      columns={["Market", "Status", "Signer set", "Epoch length"]}
      rows={list.map(({ id, status, signerSetId, rotation, epochWindowMs }) => [
        <a key="id" href={link("oracle", id)}>
          {id}
        </a>,
        <Status key="status" of={status} />,
        rotation ? `Rotating from ${rotation.from} to ${rotation.to}` : signerSetId,
        duration(Number(epochWindowMs)),
      ])}
    />
  );
}
