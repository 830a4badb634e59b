import type { EpochSummary, Market, Rotation, Sequences, SignerSet } from "../../sdk/index.js";
import { Card, Empty, Page, Show, Table } from "../parts.js";
import { link, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { operator } from "./access.js";
import { EpochCard } from "./epoch.js";
import { PauseOrResume } from "./pause.js";
import { SignerSetView } from "./signer-set.js";
import { Deadline, duration, Facts, Status } from "./values.js";

const SCOPES = {
  GLOBAL: "One count for all the markets of this signer set.",
  PER_MARKET: "This market has a count of its own.",
  PER_EPOCH: "Each epoch has a count of its own. This is the current one's.",
};

export function MarketPage({ visit, id }: { visit: Visit; id: string }) {
  const loaded = useLoad(() => operator(visit).market(id), [id]);
  return (
    <Page title={id} back={{ href: link("oracle"), label: "All markets" }}>
      <Show of={loaded}>
        {(market) => (
          <>
            <Card
              title="Market"
              aside={
                <span role="status">
                  <Status of={market.status} />
                </span>
              }
            >
              <Facts
                of={{
                  "Epoch length": duration(Number(market.epochWindowMs)),
                  "Current epoch": market.currentEpoch?.toString(),
                }}
              />
              <PauseOrResume visit={visit} market={market} onChanged={loaded.reload} />
            </Card>
            <Activity visit={visit} market={market} />
          </>
        )}
      </Show>
    </Page>
  );
}

async function loadActivity(visit: Visit, { id, signerSetId, currentEpoch }: Market) {
  const client = operator(visit);
  const [sets, epochs, sequences] = await Promise.all([
    client.signerSets(),
    client.epochs(id, { limit: 10 }),
    client.sequences(signerSetId, id, currentEpoch ?? 0n),
  ]);
  return { sets, epochs, sequences, latest: epochs[0] && (await client.epoch(id, epochs[0].id)) };
}

/** Loaded apart from the market, so that no failure here can keep a guardian from pausing. */
function Activity({ visit, market }: { visit: Visit; market: Market }) {
  const loaded = useLoad(() => loadActivity(visit, market), [market.id, market.signerSetId]);
  return (
    <Show of={loaded}>
      {({ sets, epochs, sequences, latest }) => (
        <>
          {latest && <EpochCard title={`Latest epoch: ${latest.id}`} epoch={latest} sets={sets} />}
          <Signers market={market} sets={sets} />
          <div class="columns">
            <Epochs market={market.id} epochs={epochs} />
            <SequenceMarks
              sequences={sequences}
              set={sets.find((set) => set.id === market.signerSetId)}
            />
          </div>
        </>
      )}
    </Show>
  );
}

function Signers({ market, sets }: { market: Market; sets: readonly SignerSet[] }) {
  const { rotation } = market;
  const ids = rotation ? [rotation.from, rotation.to] : [market.signerSetId];
  return (
    <Card title="Signers">
      {rotation && <Timelock rotation={rotation} now={market.now ?? new Date()} />}
      <div class="columns">
        {ids
          .flatMap((id) => sets.filter((set) => set.id === id))
          .map((set) => (
            <SignerSetView key={set.id} set={set} />
          ))}
      </div>
    </Card>
  );
}

function Timelock({ rotation, now }: { rotation: Rotation; now: Date }) {
  const { from, to, activatesAt, transitionEndsAt } = rotation;
  return (
    <p class="notice waiting">
      The rotation to set {to} {activatesAt > now ? "waits for its timelock, until" : "began on"}{" "}
      <Deadline at={activatesAt} now={now} />. Set {from} is accepted until{" "}
      {transitionEndsAt > activatesAt ? <Deadline at={transitionEndsAt} now={now} /> : "then"}.
    </p>
  );
}

function Epochs({ market, epochs }: { market: string; epochs: readonly EpochSummary[] }) {
  return (
    <Card title="Recent epochs">
      {epochs.length === 0 ? (
        <Empty>
          No epochs yet. The first opens with <code>quorate publish</code>.
        </Empty>
      ) : (
        <Table
          columns={["Epoch", "Status"]}
          rows={epochs.map(({ id, status }) => [
            <a key="id" href={link("oracle", market, String(id))}>
              {String(id)}
            </a>,
            <Status key="status" of={status} />,
          ])}
        />
      )}
    </Card>
  );
}

function SequenceMarks({ sequences, set }: { sequences: Sequences; set: SignerSet | undefined }) {
  const { allocated, accepted } = sequences;
  return (
    <Card title="Sequences">
      {set && <p class="quiet">{SCOPES[set.sequencePolicy]}</p>}
      <Table
        columns={["Side", "Highest", "Floor"]}
        rows={[
          ["Allocated here", String(allocated.highest), String(allocated.floor)],
          ["Accepted", String(accepted.highest), String(accepted.floor)],
        ]}
      />
    </Card>
  );
}
