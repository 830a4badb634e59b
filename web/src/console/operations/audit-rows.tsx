import type { AuditRow } from "../../sdk/index.js";
import { Badge, Key } from "../parts.js";
import { inSentences } from "./audit-sentences.js";
import { Facts, Time } from "./values.js";

const whole = (hex: string | undefined) => hex && <Key value={hex} whole />;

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
  const { sentence, more } = inSentences(row);
  return (
    <details>
      <summary>
        <span>
          <strong>
            <bdi>{row.caller}</bdi>
          </strong>{" "}
          {sentence} {row.result === "failure" && <Badge tone="bad">Refused</Badge>}
        </span>
        <span class="quiet">
          <Time at={new Date(Number(row.time_ms))} />
        </span>
        {more && <span class="quiet excerpt sentence">{more}</span>}
      </summary>
      <Facts
        of={{
          Row: String(row.position),
          Action: row.action,
          Scope: row.market_id,
          Result: row.result,
          "Refusal code": row.code,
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
