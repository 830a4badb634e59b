import type { Account, Member } from "../../sdk/index.js";
import { Card, Field, Form } from "../parts.js";
import { useAction } from "../work.js";
import { type Desk, nameOf, ownScope } from "./desk.js";
import { methodsFor } from "./methods.js";
import { newSessionKey, sessionProver } from "./session-keys.js";
import type { Task } from "./signing.js";
import { duration, nowSeconds, when } from "./text.js";

const LENGTHS = [900, 3600, 8 * 3600];

interface Props {
  desk: Desk;
  account: Account;
  onSign(task: Task): void;
}

export function Sessions(props: Props) {
  const mine = props.account.settings.members.filter(
    (member) => methodsFor(props.desk, [member]).length > 0,
  );
  return mine.length === 0 ? null : (
    <Card title="Session key">
      <p class="quiet">
        It signs for you in this account, with all your permissions and no prompt. It stays in this
        tab, and is lost when you reload or log out.
      </p>
      <div class="columns">
        {mine.map((member) => (
          <Session key={member.key} {...props} member={member} />
        ))}
      </div>
    </Card>
  );
}

function Session({ desk, account, member, onSign }: Props & { member: Member }) {
  const action = useAction();
  const { key: signer, session } = member;
  const methods = methodsFor(desk, [member]);
  const scope = ownScope(account);
  if (session && session.expires_at > nowSeconds()) {
    const operations = [{ type: "revoke_session_key", signer }] as const;
    return (
      <div class="buttons">
        <p>
          For {nameOf(desk, member)}, one runs until {when(session.expires_at)}
          {sessionProver(desk.visit, session.key) ? "." : ", but this tab does not hold it."}
        </p>
        <button
          type="button"
          class="danger"
          onClick={() => onSign({ title: "End the session key", scope, operations, methods })}
        >
          End the session key
        </button>
      </div>
    );
  }
  async function start(values: FormData) {
    const session_key = await newSessionKey(desk.visit);
    const expires_at = nowSeconds() + Number(values.get("length"));
    const operations = [{ type: "create_session_key", signer, session_key, expires_at }] as const;
    onSign({ title: "Start a session key", scope, operations, methods });
  }
  return (
    <Form action={action} submit="Start a session key" onSubmit={start}>
      <Field label={`For ${nameOf(desk, member)}, lasting`}>
        <select name="length" class="narrow">
          {LENGTHS.map((seconds) => (
            <option key={seconds} value={seconds}>
              {duration(seconds)}
            </option>
          ))}
        </select>
      </Field>
    </Form>
  );
}
