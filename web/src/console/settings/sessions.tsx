import type { Member } from "../../sdk/index.js";
import { signerLabel } from "../approvals/book.js";
import { type AtAccount, ownScope } from "../approvals/desk.js";
import { methodsFor } from "../approvals/methods.js";
import { newSessionKey, sessionProver } from "../approvals/session-keys.js";
import { useSigning } from "../approvals/signing.js";
import { duration, nowSeconds, when } from "../approvals/text.js";
import { Card, Field, Form, Opener, Row, Rows } from "../parts.js";
import { useAction } from "../work.js";
import { keyKindOf } from "./seats.js";

const LENGTHS = [900, 3600, 8 * 3600];

export function Sessions(at: AtAccount) {
  // The rules give a native signer no session key.
  const mine = at.account.settings.members.filter(
    (member) => member.signer.type !== "NATIVE" && methodsFor(at.desk, [member]).length > 0,
  );
  return mine.length === 0 ? null : (
    <Card title="Session key">
      <p class="quiet">
        It signs for you in this account, with all your permissions and no prompt. It stays in this
        tab, and is lost when you reload or log out.
      </p>
      <Rows>
        {mine.map((member) => (
          <Session key={member.key} {...at} member={member} />
        ))}
      </Rows>
    </Card>
  );
}

function Session({ desk, account, member }: AtAccount & { member: Member }) {
  const action = useAction();
  const sign = useSigning();
  const { key: signer, session } = member;
  const task = { desk, scope: ownScope(account), methods: methodsFor(desk, [member]) };
  const title = signerLabel(desk, account, signer);
  if (session && session.expires_at > nowSeconds()) {
    const operation = { type: "revoke_session_key", signer } as const;
    const elsewhere = sessionProver(desk.visit, session.key) ? "" : ", but not in this tab";
    return (
      <Row title={title} detail={`One runs until ${when(session.expires_at)}${elsewhere}.`}>
        <button
          type="button"
          class="small danger"
          onClick={() => sign({ ...task, title: "End the session key", operation })}
        >
          End the session key
        </button>
      </Row>
    );
  }
  async function start(values: FormData) {
    const session_key = await newSessionKey(desk.visit);
    const expires_at = nowSeconds() + Number(values.get("length"));
    const operation = { type: "create_session_key", signer, session_key, expires_at } as const;
    sign({ ...task, title: "Start a session key", operation });
  }
  return (
    <Row title={title} detail={keyKindOf(member.signer)}>
      <Opener label="Start a session key" small>
        {(close) => (
          <Form action={action} submit="Review" onSubmit={(values) => start(values).then(close)}>
            <Field label="Lasting">
              <select name="length">
                {LENGTHS.map((seconds) => (
                  <option key={seconds} value={seconds}>
                    {duration(seconds)}
                  </option>
                ))}
              </select>
            </Field>
          </Form>
        )}
      </Opener>
    </Row>
  );
}
