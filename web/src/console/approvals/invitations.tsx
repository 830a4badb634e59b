import { useState } from "preact/hooks";
import type { Account, PendingInvitation, Preset } from "../../sdk/index.js";
import { Avatar, Card, Choice, Failure, Field, Form, Row, Rows, Show } from "../parts.js";
import { toast } from "../toast.js";
import { has, link, people, type Visit } from "../visit.js";
import { announceChange, useAction, useLoad } from "../work.js";
import { Copyable } from "./copy.js";
import { ACCOUNT_SCOPE, capitalised, scopeInWords, standingInWords } from "./standing.js";
import { ticked, typed, when } from "./text.js";

/** The roles that are of use to a person. The others are for programs. */
const ROLES = {
  reader: "Sees accounts and markets.",
  submitter: "Proposes and approves, where also a signer.",
  guardian: "Pauses markets.",
  auditor: "Searches the audit log.",
  monitor: "Reads metrics, and sees the cosigners.",
  authority: "Creates accounts and markets, and invites and revokes people.",
};

const OWN_CHOICE = "own choice";
const EVERYTHING = "*";

const until = (date: Date) => when(date.getTime() / 1000);

export function Invite({ visit, accounts }: { visit: Visit; accounts: readonly Account[] }) {
  const action = useAction();
  const presets = useLoad(() => people.presets(visit.token), [], { refresh: false });
  const [made, setMade] = useState<{ name: string; invitation: string; expiresAt: Date }>();

  async function invite(values: FormData) {
    const name = typed(values, "name");
    const preset = presets.value?.find((each) => each.name === values.get("preset"));
    const roles = preset?.roles ?? ticked(values, "role");
    const markets = [
      ...ticked(values, "scope"),
      ...typed(values, "other scopes").split(/[\s,]+/),
    ].filter(Boolean);
    if (roles.length === 0) {
      throw new Error("Choose at least one role.");
    }
    if (markets.length === 0) {
      throw new Error("Choose at least one account or market.");
    }
    setMade({ name, ...(await people.invite(visit.token, { name, roles, markets })) });
    announceChange();
  }

  if (made) {
    return (
      <>
        <p>
          Whoever opens this link first becomes <strong>{made.name}</strong>, so send it privately.
          It works until {until(made.expiresAt)}, and is shown only now.
        </p>
        <Copyable
          label="Invitation link"
          value={`${location.origin}/${link("join", made.invitation)}`}
        />
      </>
    );
  }
  return (
    <Show of={presets}>
      {(all) => (
        <Form action={action} submit="Create an invitation link" onSubmit={invite}>
          <Field label="Name" hint="Lower-case letters, digits, dots, - and _.">
            <input
              name="name"
              required
              pattern="[a-z0-9][a-z0-9._\-]{0,63}"
              autocomplete="off"
              autocapitalize="none"
            />
          </Field>
          <RoleFields visit={visit} presets={all} />
          <ScopeFields visit={visit} accounts={accounts} />
        </Form>
      )}
    </Show>
  );
}

/** Only what the inviter has is offered, since the server would refuse the rest. */
function RoleFields({ visit, presets }: { visit: Visit; presets: readonly Preset[] }) {
  const offered = presets.filter(({ roles }) => roles.every((role) => has(visit, role)));
  const [chosen, choose] = useState(
    offered.some(({ name }) => name === "member") ? "member" : OWN_CHOICE,
  );
  const option = (value: string, title: string, hint?: string) => (
    <Choice
      key={value}
      type="radio"
      name="preset"
      value={value}
      title={title}
      hint={hint}
      checked={chosen === value}
      onChange={() => choose(value)}
    />
  );
  return (
    <>
      <fieldset>
        <legend>Role</legend>
        {offered.map(({ name, description }) => option(name, capitalised(name), description))}
        {option(OWN_CHOICE, "Something else")}
      </fieldset>
      {chosen === OWN_CHOICE && (
        <fieldset>
          <legend>Single roles</legend>
          {Object.entries(ROLES)
            .filter(([role]) => has(visit, role))
            .map(([role, hint]) => (
              <Choice
                key={role}
                type="checkbox"
                name="role"
                value={role}
                title={role}
                hint={hint}
              />
            ))}
        </fieldset>
      )}
    </>
  );
}

function ScopeFields({ visit, accounts }: { visit: Visit; accounts: readonly Account[] }) {
  const hasAll = visit.me.markets.includes(EVERYTHING);
  const [limited, setLimited] = useState(!hasAll);
  const scopes = hasAll ? accounts.map(({ name }) => ACCOUNT_SCOPE + name) : visit.me.markets;
  return (
    <>
      <fieldset>
        <legend>For</legend>
        {hasAll && (
          <Choice
            type="checkbox"
            name="scope"
            value={EVERYTHING}
            title="Everything"
            hint="Every account and market, and later ones too. Untick this to choose some."
            checked={!limited}
            onChange={() => setLimited(!limited)}
          />
        )}
        {limited &&
          scopes.map((scope) => (
            <Choice
              key={scope}
              type="checkbox"
              name="scope"
              value={scope}
              title={capitalised(scopeInWords(scope))}
            />
          ))}
      </fieldset>
      {hasAll && limited && (
        <Field label="Markets and tokens" hint="If any. With commas between: BTC_USD, token:1">
          <input name="other scopes" autocomplete="off" autocapitalize="none" />
        </Field>
      )}
    </>
  );
}

export function PendingInvitations({ visit }: { visit: Visit }) {
  const pending = useLoad(() => people.invitations(visit.token));
  const action = useAction();
  async function withdraw({ name }: PendingInvitation) {
    await people.withdraw(visit.token, name);
    toast(`The link for ${name} no longer works.`);
    pending.reload();
  }
  if (!pending.value?.length) {
    return <Failure error={pending.error} />;
  }
  return (
    <Card title="Invited">
      <Rows>
        {pending.value.map((each) => (
          <Row
            key={each.name}
            lead={<Avatar name={each.name} />}
            title={each.name}
            detail={
              <>
                <span class="line">{standingInWords(each)}</span>
                <span class="line">
                  Invited by {each.by ?? "the server's operator"}, until {until(each.expiresAt)}
                </span>
              </>
            }
          >
            {each.by === visit.me.name && (
              <button
                type="button"
                class="small"
                aria-label={`Withdraw the invitation of ${each.name}`}
                onClick={() => action.run(() => withdraw(each))}
              >
                Withdraw
              </button>
            )}
          </Row>
        ))}
      </Rows>
      <Failure error={action.error ?? pending.error} />
    </Card>
  );
}
