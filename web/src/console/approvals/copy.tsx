import { useState } from "preact/hooks";
import { Failure, Field } from "../parts.js";
import { useAction } from "../work.js";

export function Copyable({
  label,
  value,
  rows = 3,
}: {
  label: string;
  value: string;
  rows?: number;
}) {
  const action = useAction();
  const [copied, setCopied] = useState<string>();
  const copy = () => navigator.clipboard.writeText(value).then(() => setCopied(value));
  return (
    <>
      <Field label={label}>
        <textarea
          class="copyable"
          readOnly
          rows={rows}
          value={value}
          onFocus={(event) => event.currentTarget.select()}
        />
      </Field>
      <Failure error={action.error} />
      <div class="buttons">
        <button type="button" onClick={() => action.run(copy)}>
          Copy
        </button>
        <span class="quiet" role="status">
          {copied === value && "Copied"}
        </span>
      </div>
    </>
  );
}
