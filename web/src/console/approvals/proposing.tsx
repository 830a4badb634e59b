// A form that ends in a proposal: fill in, review, sign.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Payload, type SettingsAction } from "../../sdk/index.js";
import { Form } from "../parts.js";
import { useAction } from "../work.js";
import { type AtAccount, accountsOf, scopesOf } from "./desk.js";
import { proposing } from "./moves.js";
import { Signing } from "./signing.js";
import type { Task } from "./task.js";

/** What every form in a dialog gets. */
export interface FormProps extends AtAccount {
  close(): void;
}

export interface Drafted {
  readonly payload: Payload;
  readonly policyId?: number;
  readonly notes?: readonly string[];
}

export function ProposalForm({
  desk,
  account,
  close,
  draft,
  children,
}: FormProps & { draft(values: FormData): Promise<Drafted>; children?: ComponentChildren }) {
  const action = useAction();
  const [task, setTask] = useState<Task>();
  const form = useRef<HTMLDivElement>(null);
  const hasReviewed = useRef(false);
  // The button that had the focus is gone after each step.
  useEffect(() => {
    hasReviewed.current ||= task !== undefined;
    if (hasReviewed.current) {
      form.current?.closest("dialog")?.querySelector("h2")?.focus();
    }
  }, [task]);

  async function review(values: FormData) {
    const { payload, policyId = 0, notes = [] } = await draft(values);
    // Someone else may have proposed since the page last loaded.
    const latest = await accountsOf(desk.visit).account(account.name);
    const scope = scopesOf(latest).find((each) => each.policyId === policyId);
    const move = scope && proposing(desk, scope, payload);
    if (!move) {
      throw new Error("None of your keys can propose this any more.");
    }
    setTask({ ...move, notes });
  }

  return (
    <>
      <div ref={form} class="stack" hidden={task !== undefined}>
        <Form action={action} submit="Review" onSubmit={review}>
          {children}
        </Form>
      </div>
      {task && <Signing task={task} onDone={close} onBack={() => setTask(undefined)} />}
    </>
  );
}

export function ChangeForm({
  actions,
  ...form
}: FormProps & { actions(values: FormData): SettingsAction[]; children?: ComponentChildren }) {
  async function draft(values: FormData) {
    const settings = actions(values);
    if (settings.length === 0) {
      throw new Error("That is how it is already, so there is nothing to propose.");
    }
    return { payload: Payload.of({ settings }) };
  }
  return <ProposalForm {...form} draft={draft} />;
}
