import type { AuditRow } from "../../sdk/index.js";
import { Badge, Key } from "../parts.js";
import { Facts, Time } from "./values.js";

const whole = (hex: string | undefined) => hex && <Key value={hex} whole />;

function excerpt({ detail, epoch_id, sequence }: AuditRow): string {
  const numbers = Object.entries({ epoch: epoch_id, sequence })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} ${value}`);
  return detail ?? numbers.join(", ");
}

export function AuditRows({ rows }: { rows: readonly AuditRow[] }) {
  return (
    <ol class="events">
      {rows.map((row) => (
        <li key={row.hash}>
          <Event row={row} />
        </li>
      ))}
    </ol>
  );
}

function Event({ row }: { row: AuditRow }) {
  return (
    <details>
      <summary>
        <span>
          <strong>{row.action}</strong> {row.market_id} <span class="quiet">by</span>{" "}
          <bdi>{row.caller}</bdi>{" "}
          {row.result === "failure" && <Badge tone="bad">{row.code ?? "failure"}</Badge>}
        </span>
        <span class="quiet">
          <Time at={new Date(Number(row.time_ms))} />
        </span>
        <span class="quiet excerpt">{excerpt(row)}</span>
      </summary>
      <Facts
        of={{
          Row: String(row.position),
          Result: row.result,
          Detail: row.detail,
          Epoch: row.epoch_id?.toString(),
          "Signer set": row.signer_set_id?.toString(),
          Sequence: row.sequence?.toString(),
          "Content hash": whole(row.bundle_hash),
          "Signer key": whole(row.signer_key),
          "Request id": whole(row.request_id),
          "Row hash": whole(row.hash),
        }}
      />
    </details>
  );
}
