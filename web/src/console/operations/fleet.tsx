import type { Account, Cosigner, Fleet, SignerSet } from "../../sdk/index.js";
import { useInbox } from "../approvals/inbox.js";
import { Badge, Card, Empty, Key, Page, Show, Table } from "../parts.js";
import { has, offers, type PageProps, type Visit } from "../visit.js";
import { useLoad } from "../work.js";
import { operator } from "./access.js";
import { Status, Time } from "./values.js";

export const seesFleet = (visit: Visit) =>
  offers(visit, "fleet") && (has(visit, "monitor") || has(visit, "authority"));

export function FleetAndKeys({ visit }: PageProps) {
  return (
    <Page title="Fleet and keys" lead="What this server signs with.">
      {seesFleet(visit) ? (
        <Cosigners visit={visit} />
      ) : (
        <Card title="Cosigners">
          <Empty>
            {offers(visit, "fleet")
              ? "The fleet's health is for the roles monitor and authority."
              : "This server coordinates no fleet of cosigners."}
          </Empty>
        </Card>
      )}
      {offers(visit, "agent") && <Keys visit={visit} />}
    </Page>
  );
}

function Cosigners({ visit }: { visit: Visit }) {
  const fleet = useLoad(() => operator(visit).fleet());
  return (
    <Card title="Cosigners" aside={fleet.value && <Margin fleet={fleet.value} />}>
      <Show of={fleet}>
        {({ cosigners }) => (
          <Table
            columns={["Cosigner", "Health", "Latency", "Last fault"]}
            rows={cosigners.map(({ id, url, health, latencyMs, lastFault }) => [
              <span key="id">
                <strong>{id}</strong> <code>{url}</code>
              </span>,
              <Status key="health" of={health} />,
              <span key="latency" class="unbroken">
                {health === "down" ? "No answer" : `${latencyMs.toFixed(1)} ms`}
              </span>,
              <Fault key="fault" fault={lastFault} />,
            ])}
          />
        )}
      </Show>
    </Card>
  );
}

function Margin({ fleet: { threshold, cosigners } }: { fleet: Fleet }) {
  const up = cosigners.filter(({ health }) => health === "up").length;
  const tone = up < threshold ? "bad" : up < cosigners.length ? "waiting" : "good";
  return (
    <Badge tone={tone}>
      {up} of {cosigners.length} up, {threshold} needed
    </Badge>
  );
}

function Fault({ fault }: { fault: Cosigner["lastFault"] }) {
  return fault ? (
    <details class="fault">
      <summary>
        <code>{fault.code}</code>{" "}
        <span class="quiet">
          <Time at={fault.time} />
        </span>
      </summary>
      {fault.message}
    </details>
  ) : (
    <span class="quiet">None</span>
  );
}

const usesOf = (key: string, sets: readonly SignerSet[], accounts: readonly Account[]) =>
  [
    ...sets.filter((set) => set.keys.includes(key)).map(({ id }) => `Signer set ${id}`),
    ...accounts.filter(({ vault }) => vault === key).map(({ name }) => `Account ${name}`),
  ].join(", ");

function Keys({ visit }: { visit: Visit }) {
  const client = operator(visit);
  const accounts = useInbox().value?.accounts ?? [];
  const loaded = useLoad(() => Promise.all([client.keys(), client.signerSets()]));
  return (
    <Card title="This server's keys">
      <Show of={loaded}>
        {([keys, sets]) =>
          keys.length === 0 ? (
            <Empty>
              No keys yet. Make one with <code>quorate key generate</code>.
            </Empty>
          ) : (
            <Table
              columns={["Public key", "Used in"]}
              rows={keys.map((key) => [
                <Key key="key" value={key} whole />,
                usesOf(key, sets, accounts) || (
                  <span key="uses" class="quiet">
                    None that you can see
                  </span>
                ),
              ])}
            />
          )
        }
      </Show>
    </Card>
  );
}
