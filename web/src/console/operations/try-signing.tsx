import { useState } from "preact/hooks";
import { type KeyRecord, type SignedMessage, ThresholdClient } from "../../sdk/index.js";
import { Card, Empty, Field, Form, Key, Page } from "../parts.js";
import type { PageProps, Visit } from "../visit.js";
import { useAction } from "../work.js";
import { operator } from "./access.js";
import { Facts } from "./values.js";

const relayer = ({ serverUrl }: Visit) => new ThresholdClient({ relayerUrl: serverUrl });

export function TrySigning({ visit }: PageProps) {
  const [record, setRecord] = useState<KeyRecord>();
  return (
    <Page
      title="Try threshold signing"
      lead="One share of the key comes from a passkey, and this server holds the other. Neither can sign alone."
    >
      <Card title="1. Get a key">
        {record ? (
          <Facts
            of={{
              Account: record.nearAccountId,
              "Public key": <Key value={record.groupPublicKey} whole />,
            }}
          />
        ) : (
          <Enrol visit={visit} onKey={setRecord} />
        )}
      </Card>
      <Card title="2. Sign a message">
        {record ? <Sign visit={visit} record={record} /> : <Empty>Get a key first.</Empty>}
      </Card>
    </Page>
  );
}

function Enrol({ visit, onKey }: { visit: Visit; onKey(record: KeyRecord): void }) {
  const action = useAction();
  const [suggestion] = useState(() => `try-${crypto.randomUUID().slice(0, 8)}.testnet`);
  const getKey = async (values: FormData) => {
    const accountId = String(values.get("account")).trim();
    if (values.has("enrolled")) {
      onKey(await relayer(visit).recover({ accountId }));
    } else {
      const token = await operator(visit).enrolmentToken(accountId);
      onKey(await relayer(visit).enrol({ accountId, token }));
    }
  };
  return (
    <Form action={action} submit="Get a key" onSubmit={getKey}>
      <Field
        label="NEAR account"
        hint="Any unused name will do: nothing goes to a chain. It gets a passkey of its own, which cannot log in here and must support the PRF extension."
      >
        <input
          name="account"
          required
          defaultValue={suggestion}
          autocapitalize="off"
          spellcheck={false}
        />
      </Field>
      <label class="choice">
        <input type="checkbox" name="enrolled" /> I have enrolled this account before
      </label>
    </Form>
  );
}

function Sign({ visit, record }: { visit: Visit; record: KeyRecord }) {
  const action = useAction();
  const [signed, setSigned] = useState<SignedMessage & { message: string; nonce: string }>();
  const recipient = location.hostname;
  const sign = async (values: FormData) => {
    setSigned(undefined);
    const message = String(values.get("message"));
    const nonce = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))));
    const result = await relayer(visit).signer(record).signMessage({ message, recipient, nonce });
    setSigned({ ...result, message, nonce });
  };
  return (
    <>
      <Form action={action} submit="Sign with the passkey" onSubmit={sign}>
        <Field label="Message" hint="It is signed as NEP-413, so it can never be a transaction.">
          <input name="message" required defaultValue="Hello from Quorate" />
        </Field>
      </Form>
      <div role="status">
        {signed && (
          <Facts
            of={{
              Signed: signed.message,
              Recipient: recipient,
              Nonce: <Key value={signed.nonce} whole />,
              Signature: <Key value={signed.signature} whole />,
            }}
          />
        )}
      </div>
    </>
  );
}
