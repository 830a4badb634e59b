import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import type { Action, Loaded } from "./work.js";

type Parent<Props = unknown> = Props & { children?: ComponentChildren };

export type Tone = "good" | "waiting" | "bad" | "plain";

export function Page({ title, lead, children }: Parent<{ title: string; lead?: string }>) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Quorate`;
    heading.current?.focus();
  }, [title]);
  return (
    <>
      <header class="page-head">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {lead && <p class="quiet">{lead}</p>}
      </header>
      {children}
    </>
  );
}

export function Card({
  title,
  aside,
  children,
}: Parent<{ title: ComponentChildren; aside?: ComponentChildren }>) {
  return (
    <section class="card">
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Badge({ tone, children }: Parent<{ tone: Tone }>) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Empty({ children }: Parent) {
  return <p class="empty">{children}</p>;
}

export function Failure({ error }: { error: unknown }) {
  return error === undefined ? null : (
    <p class="failure" role="alert">
      {error instanceof Error ? error.message : String(error)}
    </p>
  );
}

/** After a failed refresh, the last value stays in view below the error. */
export function Show<T>({
  of,
  children,
}: {
  of: Loaded<T>;
  children: (value: T) => ComponentChildren;
}) {
  return (
    <>
      <Failure error={of.error} />
      {of.value !== undefined
        ? children(of.value)
        : of.error === undefined && (
            <p class="quiet" role="status">
              Loading…
            </p>
          )}
    </>
  );
}

/** A key or hash, shortened unless it is something to check before signing. */
export function Key({ value, whole = false }: { value: string; whole?: boolean }) {
  return (
    <code title={value}>
      {whole || value.length <= 16 ? value : `${value.slice(0, 8)}…${value.slice(-6)}`}
    </code>
  );
}

/** On a phone, each row becomes a list of labelled values. */
export function Table({
  columns,
  rows,
}: {
  columns: readonly string[];
  rows: readonly (readonly ComponentChildren[])[];
}) {
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} scope="col">
              {column}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={at}>
            {columns.map((column, index) => (
              <td key={column} data-label={column}>
                <div>{row[index]}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Field({ label, hint, children }: Parent<{ label: string; hint?: string }>) {
  return (
    <div class="field">
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child. */}
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <small class="quiet">{hint}</small>}
    </div>
  );
}

export function Form({
  action,
  submit,
  onSubmit,
  children,
}: Parent<{ action: Action; submit: string; onSubmit(values: FormData): Promise<unknown> }>) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        const values = new FormData(event.currentTarget);
        action.run(() => onSubmit(values));
      }}
    >
      {children}
      <Failure error={action.error} />
      <div class="buttons">
        <button type="submit" class="primary" aria-busy={action.busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}

/** A modal question, open for as long as it is rendered. */
export function Dialog({ title, onClose, children }: Parent<{ title: string; onClose(): void }>) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    // The browser gives the focus back only to a dialog that is closed, not one that is removed.
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <header>
        <h2 id={id}>{title}</h2>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </header>
      {children}
    </dialog>
  );
}
