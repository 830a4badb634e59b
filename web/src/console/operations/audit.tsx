import { useState } from "preact/hooks";
import type { AuditFilters } from "../../sdk/index.js";
import { Card, Empty, Failure, Page, Show } from "../parts.js";
import type { PageProps, Visit } from "../visit.js";
import { useAction, useLoad } from "../work.js";
import { holdsAll, operator } from "./access.js";
import { downloadCsv } from "./audit-export.js";
import { AuditRows } from "./audit-rows.js";
import { SearchForm } from "./audit-search.js";
import { Verification } from "./audit-verification.js";

const PAGE_SIZE = 25;

export function Audit({ visit }: PageProps) {
  const [market] = holdsAll(visit) ? [] : visit.me.markets;
  const first: AuditFilters = market === undefined ? {} : { market_id: market };
  // Each search is numbered, so that repeating one starts again from its first page.
  const [search, setSearch] = useState({ number: 0, filters: first });
  return (
    <Page title="Audit" lead="Every change and every refusal, in a chain of hashes.">
      <Verification visit={visit} />
      <details class="card search">
        <summary>Search the log</summary>
        <SearchForm
          visit={visit}
          onSearch={(filters) => setSearch(({ number }) => ({ number: number + 1, filters }))}
        />
      </details>
      <Results key={search.number} visit={visit} filters={search.filters} />
    </Page>
  );
}

function Results({ visit, filters }: { visit: Visit; filters: AuditFilters }) {
  const client = operator(visit);
  const [cursors, setCursors] = useState<readonly bigint[]>([]);
  const cursor = cursors.at(-1);
  const page = useLoad(() => client.audit(filters, { cursor, limit: PAGE_SIZE }), [cursor], {
    refresh: false,
  });
  const next = page.value?.nextCursor;
  const exporting = useAction();
  const exportAll = () => exporting.run(() => downloadCsv(client.auditRows(filters)));
  // The paging buttons are never `disabled`, which would drop the keyboard's focus.
  return (
    <Card
      title="Events"
      aside={
        <button type="button" aria-busy={exporting.busy} onClick={exportAll}>
          Export all as CSV
        </button>
      }
    >
      <Failure error={exporting.error} />
      <Show of={page}>
        {({ rows }) =>
          rows.length === 0 ? (
            <Empty>No event matches. Each filter must match a whole value.</Empty>
          ) : (
            <AuditRows rows={rows} />
          )
        }
      </Show>
      {(cursor !== undefined || next !== undefined || page.value === undefined) && (
        <div class="buttons paging">
          <button
            type="button"
            aria-disabled={cursor === undefined}
            onClick={() => setCursors(cursors.slice(0, -1))}
          >
            Previous
          </button>
          <span role="status">Page {cursors.length + 1}</span>
          <button
            type="button"
            aria-disabled={next === undefined}
            onClick={() => next !== undefined && setCursors([...cursors, next])}
          >
            Next
          </button>
        </div>
      )}
    </Card>
  );
}
