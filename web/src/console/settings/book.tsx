// The address book: names for payees, tokens and signers, which only a quorum can change.
import { type BookEntry, printedKey, type SettingsAction } from "../../sdk/index.js";
import { addressOfKey, entriesOf, keyOfAddress, nameIn, signerName } from "../approvals/book.js";
import { type AtAccount, membersOf } from "../approvals/desk.js";
import { ChangeForm, type FormProps } from "../approvals/proposing.js";
import { typed } from "../approvals/text.js";
import { Avatar, Card, Empty, Field, Key, Row, Rows } from "../parts.js";
import { Change } from "./change.js";

type Kind = BookEntry["kind"];

const WORDING = {
  PAYEE: {
    title: "Payees",
    noun: "payee",
    name: "Name",
    address: "Wallet address",
    hint: "Check it with the payee, by another channel than the one that it came by.",
    none: "No payees yet. Voters are warned of a payment to anyone who is not named here.",
  },
  TOKEN: {
    title: "Tokens",
    noun: "token",
    name: "Symbol",
    address: "Mint address",
    hint: "Check it with the token's issuer. Anyone can make a token, and send it to you.",
    none: "No tokens yet. Well-known ones, such as USDC, have their symbols already.",
  },
} as const;

export function Book(at: AtAccount) {
  return (
    <>
      <Addresses {...at} kind="PAYEE" />
      <Addresses {...at} kind="TOKEN" />
      <SignerNames {...at} />
    </>
  );
}

/** A button to name an address that has turned up. */
export function NameOffer(props: AtAccount & { kind: keyof typeof WORDING; address: string }) {
  const { kind, address, ...at } = props;
  return (
    <Change {...at} label={`Name this ${WORDING[kind].noun}`}>
      {(form) => <AddressForm {...form} kind={kind} address={address} />}
    </Change>
  );
}

function Addresses({ kind, ...at }: AtAccount & { kind: keyof typeof WORDING }) {
  const { title, noun, none } = WORDING[kind];
  const entries = entriesOf(at.account, kind);
  return (
    <Card
      title={title}
      aside={
        <Change {...at} label={`Add a ${noun}`} icon="plus">
          {(form) => <AddressForm {...form} kind={kind} />}
        </Change>
      }
    >
      {entries.length === 0 ? (
        <Empty>{none}</Empty>
      ) : (
        <Rows>
          {entries.map(({ key, name }) => (
            <Row
              key={key}
              lead={<Avatar name={name} />}
              title={name}
              detail={<Key value={addressOfKey(key)} whole />}
            >
              <Change {...at} label="Rename" title={`Rename ${name}`}>
                {(form) => <AddressForm {...form} kind={kind} address={addressOfKey(key)} />}
              </Change>
              <Change {...at} label="Remove" title={`Remove ${name}`}>
                {(form) => (
                  <ChangeForm {...form} actions={() => [{ remove_name: { kind, key } }]}>
                    <p>
                      Voters will see only the address of <strong>{name}</strong>.
                    </p>
                  </ChangeForm>
                )}
              </Change>
            </Row>
          ))}
        </Rows>
      )}
    </Card>
  );
}

function naming({ account }: AtAccount, kind: Kind, key: string, values: FormData) {
  const name = typed(values, "name");
  const actions: SettingsAction[] = [{ set_name: { kind, key, name } }];
  return nameIn(account, kind, key) === name ? [] : actions;
}

function NameField({ label, initial }: { label: string; initial: string | undefined }) {
  return (
    <Field label={label}>
      <input name="name" required autocomplete="off" autofocus defaultValue={initial} />
    </Field>
  );
}

function AddressForm(props: FormProps & { kind: keyof typeof WORDING; address?: string }) {
  const { kind, address, ...form } = props;
  const wording = WORDING[kind];
  const actions = (values: FormData) =>
    naming(form, kind, keyOfAddress(typed(values, "address")), values);
  return (
    <ChangeForm {...form} actions={actions}>
      <NameField
        label={wording.name}
        initial={address && nameIn(form.account, kind, keyOfAddress(address))}
      />
      <Field label={wording.address} hint={wording.hint}>
        <input
          name="address"
          class="copyable"
          required
          autocomplete="off"
          spellcheck={false}
          readOnly={address !== undefined}
          defaultValue={address}
        />
      </Field>
    </ChangeForm>
  );
}

function SignerNames(at: AtAccount) {
  const { desk, account } = at;
  const members = membersOf(account)
    .map((member) => ({ ...member, name: signerName(desk, account, member.key) }))
    .sort((a, b) => a.name.localeCompare(b.name));
  return (
    <Card title="Signers' names">
      <Rows>
        {members.map(({ key, name, signer }) => (
          <Row
            key={key}
            lead={<Avatar name={name} />}
            title={name}
            detail={<Key value={printedKey(signer)} whole />}
          >
            <Change {...at} label="Rename" title={`Rename ${name}`}>
              {(form) => (
                <ChangeForm {...form} actions={(values) => naming(at, "SIGNER", key, values)}>
                  <NameField label="Name" initial={nameIn(account, "SIGNER", key)} />
                  <small class="quiet">Two keys with one name count as one person's.</small>
                </ChangeForm>
              )}
            </Change>
          </Row>
        ))}
      </Rows>
    </Card>
  );
}
