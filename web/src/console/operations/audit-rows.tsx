import type { AuditRow } from "../../sdk/index.js";
import { signerName } from "../approvals/book.js";
import { useInbox } from "../approvals/inbox.js";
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

/** Whose proof a caller carried, by the name that they have today. */
function useSignerOf({ action, result, market_id, signer_key }: AuditRow): string | undefined {
  const inbox = useInbox().value;
  const account = inbox?.accounts.find(({ name }) => market_id === `vault:${name}`);
  const isVote =
    action === "account.operate" &&
    result === "success" &&
    signer_key &&
    signer_key !== account?.vault;
  return inbox && account && isVote ? signerName(inbox.desk, account, signer_key) : undefined;
}

function Event({ row }: { row: AuditRow }) {
  const { sentence, more } = inSentences(row);
  const signer = useSignerOf(row);
  return (
    <details>
      <summary>
        <span>
          <strong>
            <bdi>{row.caller}</bdi>
          </strong>{" "}
          {sentence} {signer && <span class="quiet">(signed by {signer})</span>}{" "}
          {row.result === "failure" && <Badge tone="bad">Refused</Badge>}
        </span>
        <span class="quiet">
          <Time at={new Date(Number(row.time_ms))} />
        </span>
        {more && <span class="quiet excerpt">{more}</span>}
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
