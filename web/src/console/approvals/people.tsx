import { useState } from "preact/hooks";
import { Card, Dialog, Empty, Field, Form, Key, Page, Show, Table } from "../parts.js";
import { has, link, type PageProps, people, type Visit } from "../visit.js";
import { useAction, useLoad } from "../work.js";
import { Copyable } from "./copy.js";
import { ticked, typed, when } from "./text.js";

/** The roles that are of use to a person. The others are for programs. */
const ROLES = {
  reader: "looks at markets and accounts",
  submitter: "proposes and approves, where also a signer",
  guardian: "pauses markets",
  auditor: "searches the audit log",
  monitor: "reads metrics",
  authority: "creates accounts and markets, and invites",
};

export function People({ visit }: PageProps) {
  const everyone = useLoad(() => people.list(visit.token));
  return (
    <Page title="People" lead="Each person has one passkey, to log in and to approve with.">
      <Card title="Joined">
        <Show of={everyone}>
          {(all) => (
            <Table
              columns={["Name", "Passkey"]}
              rows={all.map(({ name, signer }) => [
                name === visit.me.name ? `${name} (you)` : name,
                <Key key="key" value={signer.public_key} />,
              ])}
            />
          )}
        </Show>
      </Card>
      {has(visit, "authority") ? (
        <Invite visit={visit} />
      ) : (
        <Empty>To bring someone in, ask an authority for an invitation link.</Empty>
      )}
    </Page>
  );
}

function Invite({ visit }: { visit: Visit }) {
  const action = useAction();
  const [made, setMade] = useState<{ name: string; invitation: string; expiresAt: Date }>();
  const [count, setCount] = useState(0);
  const limit = visit.me.markets.includes("*")
    ? ""
    : ` You can pass on only ${visit.me.markets.join(", ")}.`;
  async function invite(values: FormData) {
    const name = typed(values, "name");
    const roles = ticked(values, "role");
    if (roles.length === 0) {
      throw new Error("Choose at least one role.");
    }
    const markets = typed(values, "markets")
      .split(/[\s,]+/)
      .filter(Boolean);
    setMade({ name, ...(await people.invite(visit.token, { name, roles, markets })) });
    setCount(count + 1);
  }
  return (
    <Card title="Invite someone">
      <Form key={count} action={action} submit="Create an invitation link" onSubmit={invite}>
        <Field label="Name" hint="Lower-case letters, digits, dots, - and _.">
          <input
            name="name"
            required
            pattern="[a-z0-9][a-z0-9._\-]{0,63}"
            autocomplete="off"
            autocapitalize="none"
          />
        </Field>
        <fieldset class="roles">
          <legend>Roles</legend>
          {Object.entries(ROLES)
            .filter(([role]) => has(visit, role))
            .map(([role, meaning]) => (
              <label key={role} class="choice">
                <input
                  type="checkbox"
                  name="role"
                  value={role}
                  defaultChecked={role === "submitter"}
                />
                <span>
                  {role} <span class="quiet">{meaning}</span>
                </span>
              </label>
            ))}
        </fieldset>
        <Field
          label="Markets and accounts"
          hint={`Separated by commas: a market, vault:NAME for an account, or * for all.${limit}`}
        >
          <input
            name="markets"
            required
            placeholder="vault:treasury"
            autocomplete="off"
            autocapitalize="none"
          />
        </Field>
      </Form>
      {made && (
        <Dialog title={`Invitation for ${made.name}`} onClose={() => setMade(undefined)}>
          <p>
            Whoever opens this link first becomes {made.name}, so send it privately. It works until{" "}
            {when(made.expiresAt.getTime() / 1000)}, and is shown only now.
          </p>
          <Copyable
            label="Invitation link"
            value={`${location.origin}/${link("join", made.invitation)}`}
          />
        </Dialog>
      )}
    </Card>
  );
}
