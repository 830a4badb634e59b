import { type Account, type DirectoryEntry, ownerOf } from "../../sdk/index.js";
import {
  Avatar,
  Badge,
  Card,
  Empty,
  Form,
  Notice,
  Opener,
  Page,
  Row,
  Rows,
  Show,
} from "../parts.js";
import { toast } from "../toast.js";
import { has, link, offers, type PageProps, people, type Visit } from "../visit.js";
import { announceChange, useAction, useLoad } from "../work.js";
import { loadAccounts } from "./desk.js";
import { Invite, PendingInvitations } from "./invitations.js";
import { keyInWords } from "./methods.js";
import { OwnKeys } from "./own-keys.js";
import { standingInWords } from "./standing.js";

export function People({ visit }: PageProps) {
  const everyone = useLoad(() => people.directory(visit.token));
  const accounts = useLoad(async () => (offers(visit, "accounts") ? loadAccounts(visit) : []), [], {
    everyMs: 30_000,
  });
  const seatsOf = (person: DirectoryEntry) =>
    accounts.value && accountsSignedBy(person, accounts.value);
  const invites = has(visit, "authority");
  return (
    <Page
      title="People"
      lead="A role says what someone can do here. Who can approve is set in each account."
      actions={
        invites && (
          <Opener label="Invite someone" icon="plus" primary>
            {() => <Invite visit={visit} accounts={accounts.value ?? []} />}
          </Opener>
        )
      }
    >
      <Show of={everyone}>
        {(all) => {
          const me = all.find(({ name }) => name === visit.me.name);
          const list = (revoked: boolean) => (
            <Rows>
              {all
                .filter((person) => person.revoked === revoked)
                .map((person) => (
                  <Person key={person.name} visit={visit} person={person} seats={seatsOf(person)} />
                ))}
            </Rows>
          );
          return (
            <>
              <Card title="Joined">{list(false)}</Card>
              {invites && <PendingInvitations visit={visit} />}
              {me && <OwnKeys visit={visit} keys={me.keys} />}
              {all.some(({ revoked }) => revoked) && <Card title="Revoked">{list(true)}</Card>}
            </>
          );
        }}
      </Show>
      {!invites && <Empty>To bring someone in, ask an admin for an invitation link.</Empty>}
    </Page>
  );
}

interface PersonProps {
  visit: Visit;
  person: DirectoryEntry;
  /** The accounts, of those that this visit can see, in which they are a signer, once that is known. */
  seats: readonly string[] | undefined;
}

function Person({ visit, person, seats }: PersonProps) {
  const { name, revoked, revocable, keys } = person;
  return (
    <Row
      lead={<Avatar name={name} />}
      title={name === visit.me.name ? `${name} (you)` : name}
      detail={
        <>
          {!revoked && <span class="line">{standingInWords(person)}</span>}
          <span class="line">{keys.map(keyInWords).join(" · ")}</span>
          {seats && seats.length > 0 && (
            <span class="line">
              Signer of <SettingsLinks accounts={seats} />
            </span>
          )}
        </>
      }
    >
      {revoked && seats && seats.length > 0 && <Badge tone="bad">Still a signer</Badge>}
      {revocable && (
        <Opener label="Revoke" title={`Revoke ${name}`} small>
          {(close) => <Revoke visit={visit} person={person} seats={seats} onDone={close} />}
        </Opener>
      )}
    </Row>
  );
}

function Revoke({ visit, person: { name }, seats, onDone }: PersonProps & { onDone(): void }) {
  const action = useAction();
  async function revoke() {
    await people.revoke(visit.token, name);
    onDone();
    toast(`${name} can no longer log in.`);
    announceChange();
  }
  return (
    <Form action={action} submit="Revoke for good" onSubmit={revoke}>
      <p>
        This logs {name} out at once, stops them from logging in, and withdraws the invitations that
        they made. It cannot be undone, and the name cannot be used again.
      </p>
      <Notice tone={seats?.length === 0 ? "plain" : "waiting"}>
        It does not remove them from any account. Their key keeps its vote there until enough of
        that account's signers approve its removal.{" "}
        {seats?.length ? (
          <>
            Propose that in the settings of <SettingsLinks accounts={seats} />, and do it first if
            it needs their approval.
          </>
        ) : (
          seats && "They are a signer of no account that you can see."
        )}
      </Notice>
    </Form>
  );
}

function SettingsLinks({ accounts }: { accounts: readonly string[] }) {
  return accounts.flatMap((account, at) => [
    at > 0 && ", ",
    <a key={account} href={link("accounts", account, "settings")}>
      {account}
    </a>,
  ]);
}

const accountsSignedBy = (person: DirectoryEntry, accounts: readonly Account[]) =>
  accounts
    .filter(({ settings, policies }) =>
      [settings, ...policies.map(({ consensus }) => consensus)].some(({ members }) =>
        members.some(({ signer }) => ownerOf([person], signer)),
      ),
    )
    .map(({ name }) => name);
