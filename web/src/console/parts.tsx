import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./icons.js";
import { setPageTitle } from "./title.js";
import type { Action, Loaded } from "./work.js";

type Parent<Props = unknown> = Props & { children?: ComponentChildren };

export type Tone = "good" | "waiting" | "bad" | "plain";

interface PageHead {
  title: string;
  lead?: string | undefined;
  /** The page above this one. */
  back?: { href: string; label: string };
  actions?: ComponentChildren;
}

export function Page({ title, lead, back, actions, children }: Parent<PageHead>) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    setPageTitle(title);
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [title]);
  return (
    <>
      <header class="page-head">
        <div>
          {back && (
            <a class="back" href={back.href}>
              <Icon name="back" /> {back.label}
            </a>
          )}
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <p class="quiet">{lead}</p>}
        </div>
        {actions && <div class="buttons">{actions}</div>}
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

export function Notice({ tone, children }: Parent<{ tone: Tone }>) {
  return <p class={`notice ${tone}`}>{children}</p>;
}

/** A name's first letter, in a colour that the name keeps. It is decoration, and proves nothing. */
export function Avatar({ name }: { name: string }) {
  const letters = [...name];
  const hue = letters.reduce((sum, each) => (sum * 31 + (each.codePointAt(0) ?? 0)) % 360, 0);
  return (
    <span class="avatar" style={{ "--hue": String(hue) }} aria-hidden="true">
      {letters[0]?.toUpperCase()}
    </span>
  );
}

/** A long list in a box of its own, which the keyboard can scroll too. */
export function Scrolled({ label, children }: Parent<{ label: string }>) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must take the focus.
    <section class="scrolled" tabIndex={0} aria-label={label}>
      {children}
    </section>
  );
}

export function Rows({ children }: Parent) {
  return <ul class="rows">{children}</ul>;
}

/** One of `Rows`. Its children stand at its end: buttons, or a value. */
export function Row({
  lead,
  title,
  detail,
  children,
}: Parent<{ lead?: ComponentChildren; title: ComponentChildren; detail?: ComponentChildren }>) {
  return (
    <li class="row">
      {lead}
      <div class="text">
        <span>{title}</span>
        {detail && <small class="quiet">{detail}</small>}
      </div>
      {children && <div class="buttons">{children}</div>}
    </li>
  );
}

/** Only a short first word gets a capital. An address would become another address. */
export const asSentence = (text: string) =>
  text.replace(/^[a-z](?=[a-z']{0,15} )/, (first) => first.toUpperCase());

export function Failure({ error }: { error: unknown }) {
  return error === undefined ? null : (
    <p class="failure" role="alert">
      {asSentence(error instanceof Error ? error.message : String(error))}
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

export function Field({
  label,
  hint,
  children,
}: Parent<{ label: string; hint?: ComponentChildren }>) {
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

/** A list that starts at `initial`, and keeps its choice when the page refreshes. */
export function Select({ name, initial, children }: Parent<{ name: string; initial: string }>) {
  const [value, setValue] = useState(initial);
  return (
    <select name={name} value={value} onChange={(event) => setValue(event.currentTarget.value)}>
      {children}
    </select>
  );
}

interface ChoiceProps {
  type: "radio" | "checkbox";
  name: string;
  value?: string;
  title: ComponentChildren;
  hint?: ComponentChildren;
  checked?: boolean;
  defaultChecked?: boolean;
  onChange?(): void;
}

/** A radio button or a checkbox, with what choosing it means. */
export function Choice({ title, hint, ...input }: ChoiceProps) {
  return (
    <label class="choice explained">
      <input {...input} />
      <span>
        <strong>{title}</strong> {hint && <small class="quiet">{hint}</small>}
      </span>
    </label>
  );
}

interface FormProps {
  action: Action;
  submit: string;
  /** Buttons to stand beside the one that submits. */
  others?: ComponentChildren;
  onSubmit(values: FormData): Promise<unknown>;
}

export function Form({ action, submit, others, onSubmit, children }: Parent<FormProps>) {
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
        {others}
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
        <h2 id={id} tabIndex={-1}>
          {title}
        </h2>
        <button type="button" class="small" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </header>
      {children}
    </dialog>
  );
}

export interface OpenerProps {
  label: string;
  /** The dialog's. A small button, as rows repeat them, also has it as its name. */
  title?: string;
  icon?: IconName;
  primary?: boolean;
  small?: boolean;
}

/** A button that opens a dialog. What is in it starts afresh each time. */
export function Opener({
  label,
  title = label,
  icon,
  primary,
  small,
  children,
}: OpenerProps & { children(close: () => void): ComponentChildren }) {
  // Each opening has its own mark, so that work which ends late cannot close a later one.
  const [opening, setOpening] = useState<object>();
  const close = () => setOpening((current) => (current === opening ? undefined : current));
  return (
    <>
      <button
        type="button"
        class={[primary && "primary", small && "small"].filter(Boolean).join(" ")}
        aria-label={small ? title : undefined}
        onClick={() => setOpening({})}
      >
        {icon && <Icon name={icon} />}
        {label}
      </button>
      {opening && (
        <Dialog title={title} onClose={close}>
          {children(close)}
        </Dialog>
      )}
    </>
  );
}
