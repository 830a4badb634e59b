import { standingInWords } from "./approvals/standing.js";
import { WalletRows } from "./approvals/wallet-rows.js";
import { Card, Failure, Page, Row, Rows, Show } from "./parts.js";
import { people } from "./visit.js";
import { type Action, useAction, useLoad } from "./work.js";

interface Props {
  onToken(token: string): Promise<void>;
}

export function LogIn({ onToken }: Props) {
  const action = useAction();
  return (
    <Page
      title="Quorate"
      lead="Nothing is signed unless enough of the right keys approved exactly that."
    >
      <Card title="Log in">
        <Rows>
          <PasskeyRow
            label="Log in with a passkey"
            action={action}
            use={() => people.logIn().then(onToken)}
          />
          <WalletRows
            verb="Log in with"
            action={action}
            onConnected={(wallet) => people.logInWith(wallet).then(onToken)}
          />
        </Rows>
        <Failure error={action.error} />
      </Card>
      <p class="quiet">New here? Ask an admin of this server for an invitation link.</p>
    </Page>
  );
}

export function Join({ invitation, onToken }: Props & { invitation: string }) {
  const action = useAction();
  const offer = useLoad(() => people.standingOffered(invitation), [invitation], { refresh: false });
  const bringPasskey = () => people.joinWith(invitation, { passkey: {} }).then(onToken);
  return (
    <Page title="You are invited" lead="This link works until one person has joined with it.">
      <Card title="Join Quorate">
        <Show of={offer}>
          {(standing) => (
            <>
              <p>
                You will be <strong>{standing.name}</strong>: {standingInWords(standing)}.{" "}
                {standing.preset?.description}
              </p>
              <p>
                Choose your key. It logs you in, and it approves for accounts that add you as a
                signer. Joining moves no funds.
              </p>
              <Rows>
                <PasskeyRow
                  label="Create a passkey"
                  action={action}
                  use={() => people.join(invitation).then(onToken)}
                />
                <WalletRows
                  verb="Join with"
                  action={action}
                  onConnected={(wallet) => people.joinWith(invitation, wallet).then(onToken)}
                />
              </Rows>
              <Failure error={action.error} />
              <details>
                <summary>Help with passkeys</summary>
                <p>
                  The passkey must be of the kind ES256, which Windows Hello on some computers
                  cannot make. If yours is not offered, choose a phone or a security key in the
                  prompt, or use a password manager.
                </p>
                <p>
                  If you were here under a name that has been revoked, you can keep that passkey,
                  and its place in accounts.
                </p>
                <button type="button" onClick={() => action.run(bringPasskey)}>
                  Use my earlier passkey
                </button>
              </details>
            </>
          )}
        </Show>
      </Card>
      <p class="quiet">
        Joined already? <a href="#/">Log in</a>
      </p>
    </Page>
  );
}

function PasskeyRow({
  label,
  action,
  use,
}: {
  label: string;
  action: Action;
  use(): Promise<void>;
}) {
  return (
    <Row title="Passkey" detail="Your fingerprint, face, PIN or security key.">
      <button type="button" class="primary" aria-busy={action.busy} onClick={() => action.run(use)}>
        {label}
      </button>
    </Row>
  );
}
