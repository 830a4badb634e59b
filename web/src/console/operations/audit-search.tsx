import type { AuditFilters } from "../../sdk/index.js";
import { Field } from "../parts.js";
import type { Visit } from "../visit.js";
import { holdsAll } from "./access.js";

const RARER = {
  code: "Refusal code",
  request_id: "Request id",
  epoch_id: "Epoch",
  signer_set_id: "Signer set",
  sequence: "Sequence",
  bundle_hash: "Content hash",
  signer_key: "Signer key",
};

const ACTIONS = [
  "account.create",
  "account.operate",
  "epoch.finalize",
  "market.pause",
  "market.resume",
  "market.rotate",
  "mint.config_tx",
  "mint.tx",
  "sign",
];

// A year typed as 26 is the year 26, which would silently match every row, or none.
const MOMENTS = { min: "2000-01-01T00:00", max: "9999-12-31T23:59" };

function filtersOf(form: HTMLFormElement): AuditFilters {
  const filters: Record<string, string> = {};
  new FormData(form).forEach((entry, name) => {
    const value = String(entry).trim();
    if (value !== "") {
      filters[name] = name.endsWith("_ms") ? String(Date.parse(value)) : value;
    }
  });
  return filters;
}

function Text({ name, label, list }: { name: string; label: string; list?: string }) {
  return (
    <Field label={label}>
      <input name={name} list={list} autocapitalize="off" spellcheck={false} />
    </Field>
  );
}

export function SearchForm(props: { visit: Visit; onSearch(filters: AuditFilters): void }) {
  const { visit, onSearch } = props;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onSearch(filtersOf(event.currentTarget));
      }}
    >
      <div class="filters">
        <Text name="action" label="Action" list="audit-actions" />
        <Text name="caller" label="Caller" />
        {holdsAll(visit) ? (
          <Text name="market_id" label="Scope" />
        ) : (
          <Field label="Scope" hint="You can search only these.">
            <select name="market_id">
              {visit.me.markets.map((market) => (
                <option key={market}>{market}</option>
              ))}
            </select>
          </Field>
        )}
        <Field label="Result">
          <select name="result">
            <option value="">Any</option>
            <option value="success">Success</option>
            <option value="failure">Failure</option>
          </select>
        </Field>
      </div>
      <datalist id="audit-actions">
        {ACTIONS.map((action) => (
          <option key={action} value={action} />
        ))}
      </datalist>
      <details class="more-filters">
        <summary>More filters</summary>
        <div class="filters">
          <Field label="From" hint="In your time zone.">
            <input type="datetime-local" name="from_ms" {...MOMENTS} />
          </Field>
          <Field label="Before" hint="In your time zone.">
            <input type="datetime-local" name="to_ms" {...MOMENTS} />
          </Field>
          <Field label="Order">
            <select name="order">
              <option value="desc">Newest first</option>
              <option value="asc">Oldest first</option>
            </select>
          </Field>
          {Object.entries(RARER).map(([name, label]) => (
            <Text key={name} name={name} label={label} />
          ))}
        </div>
      </details>
      <div class="buttons">
        <button type="submit" class="primary">
          Search
        </button>
        <button
          type="button"
          onClick={({ currentTarget: { form } }) => {
            form?.reset();
            form?.requestSubmit();
          }}
        >
          Clear
        </button>
      </div>
    </form>
  );
}
