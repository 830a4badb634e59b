import { useState } from "preact/hooks";
import type { Member, SettingsAction } from "../../sdk/index.js";
import { holderOf, signerLabel, signerName } from "../approvals/book.js";
import { type AtAccount, may, membersOf, votersOf } from "../approvals/desk.js";
import { ChangeForm, type FormProps } from "../approvals/proposing.js";
import { inAList } from "../approvals/text.js";
import { Avatar, Card, Notice, Row, Rows } from "../parts.js";
import { Change } from "./change.js";
import { newThreshold, type Preset, PresetField, StaleHint, ThresholdField } from "./fields.js";
import {
  keyKindOf,
  obstacleOf,
  PRESETS,
  presetOf,
  roleOf,
  type Seat,
  seatOf,
  welcoming,
} from "./seats.js";
import { SeveralVotes, SignerPicker } from "./signer-picker.js";

type About<Props> = Props & { member: Member };

const seatsIn = ({ desk, account }: AtAccount, without?: Member) =>
  account.settings.members
    .filter(({ key }) => key !== without?.key)
    .map((member) => seatOf(desk, account, member));

const policiesOf = ({ account, member }: About<AtAccount>) =>
  account.policies.filter(({ consensus }) =>
    consensus.members.some(({ key }) => key === member.key),
  );

const isInSettings = ({ account, member }: About<AtAccount>) =>
  account.settings.members.some(({ key }) => key === member.key);

const otherVoters = ({ account, member }: About<AtAccount>) =>
  votersOf(account.settings).filter(({ key }) => key !== member.key).length;

export function Signers(at: AtAccount) {
  const { desk, account } = at;
  const name = ({ key }: Member) => signerName(desk, account, key);
  return (
    <Card
      title="Signers"
      aside={
        <Change {...at} label="Add a signer" icon="plus">
          {(form) => <Addition {...form} />}
        </Change>
      }
    >
      <SeveralVotes desk={desk} seats={seatsIn(at)} />
      <Rows>
        {membersOf(account)
          .sort((a, b) => name(a).localeCompare(name(b)))
          .map((member) => (
            <SignerRow key={member.key} {...at} member={member} />
          ))}
      </Rows>
    </Card>
  );
}

function SignerRow(props: About<AtAccount>) {
  const { member, ...at } = props;
  const { desk, account } = at;
  const name = signerName(desk, account, member.key);
  const holder = holderOf(desk, member.key)?.name;
  const policies = policiesOf(props).map(({ id }) => `policy ${id}`);
  const facts = [
    isInSettings(props) ? roleOf(member.signer) : `Only in ${inAList(policies)}`,
    keyKindOf(member.signer),
    holder !== undefined && holder !== name && `registered by ${holder}`,
    member.verification_waived && "may sign without a PIN or a biometric",
    obstacleOf(desk, account.name, member.signer),
  ];
  return (
    <Row
      lead={<Avatar name={name} />}
      title={signerLabel(desk, account, member.key)}
      detail={facts.filter(Boolean).join(" · ")}
    >
      {isInSettings(props) && (
        <Change {...at} label="Permissions" title={`Permissions of ${name}`}>
          {(form) => <Permissions {...form} member={member} />}
        </Change>
      )}
      <Change {...at} label="Replace" title={`Replace ${name}`}>
        {(form) => <Replacement {...form} member={member} />}
      </Change>
      <Change {...at} label="Remove" title={`Remove ${name}`}>
        {(form) => <Removal {...form} member={member} />}
      </Change>
    </Row>
  );
}

function theOne([seat]: readonly Seat[]): Seat {
  if (!seat) {
    throw new Error("Choose the new signer.");
  }
  return seat;
}

function Addition(form: FormProps) {
  const { desk, account } = form;
  const [picked, setPicked] = useState<readonly Seat[]>([]);
  const [preset, setPreset] = useState<Preset>(PRESETS[0]);
  const { permissions } = preset;
  const chosen = picked.map(({ name, signer }) => ({ name, signer: { ...signer, permissions } }));
  const voters = votersOf(account.settings).length + Number(may({ signer: preset }, "VOTE"));
  const actions = (values: FormData) => [
    ...welcoming(account, chosen),
    { add_signer: theOne(chosen).signer },
    ...newThreshold(account, values),
  ];
  return (
    <ChangeForm {...form} actions={actions}>
      <SignerPicker
        desk={desk}
        accountName={account.name}
        beside={seatsIn(form)}
        chosen={chosen}
        onChange={setPicked}
      />
      <PresetField chosen={preset} onChange={setPreset} />
      <ThresholdField voters={voters} initial={account.settings.threshold} />
      <StaleHint />
    </ChangeForm>
  );
}

function Permissions(props: About<FormProps>) {
  const { member, ...form } = props;
  const { desk, account } = form;
  const present = presetOf(member.signer);
  const [picked, setPreset] = useState<Preset>();
  const preset = picked ?? present;
  const signer = { ...member.signer, ...(preset && { permissions: preset.permissions }) };
  const seat = { ...seatOf(desk, account, member), signer };
  const actions = (values: FormData) => [
    ...(preset === present ? [] : [{ remove_signer: member.key }, { add_signer: signer }]),
    ...newThreshold(account, values),
  ];
  return (
    <ChangeForm {...form} actions={actions}>
      <PresetField chosen={preset} onChange={setPreset} />
      <SeveralVotes desk={desk} seats={[...seatsIn(form, member), seat]} />
      <ThresholdField
        voters={otherVoters(props) + Number(may(seat, "VOTE"))}
        initial={account.settings.threshold}
      />
      <StaleHint />
    </ChangeForm>
  );
}

function Replacement(props: About<FormProps>) {
  const { member, ...form } = props;
  const { desk, account } = form;
  const [chosen, setChosen] = useState<readonly Seat[]>([]);
  const policies = policiesOf(props);
  function actions(): SettingsAction[] {
    const { signer: next } = theOne(chosen);
    const heirOf = ({ permissions }: Member["signer"]) => ({
      ...next,
      ...(permissions && { permissions }),
    });
    // Before the removal, which would end a policy that cannot act without the old signer.
    const reseated = policies.map(({ id, terms }) => {
      const signers = terms.signers
        .filter(({ public_key }) => public_key !== next.public_key)
        .map((each) => (each.public_key === member.signer.public_key ? heirOf(each) : each));
      return { update_policy: { id, terms: { ...terms, signers } } };
    });
    return [
      ...welcoming(account, chosen),
      ...reseated,
      ...(isInSettings(props)
        ? [{ add_signer: heirOf(member.signer) }, { remove_everywhere: member.key }]
        : []),
    ];
  }
  return (
    <ChangeForm {...form} actions={actions}>
      <p>
        In one decision, the new signer takes the place and the permissions of{" "}
        <strong>{signerName(desk, account, member.key)}</strong>
        {policies.length > 0 && `, also in ${inAList(policies.map(({ id }) => `policy ${id}`))}`}.
      </p>
      <SignerPicker
        desk={desk}
        accountName={account.name}
        beside={seatsIn(form, member)}
        without={member.key}
        chosen={chosen}
        onChange={setChosen}
      />
      <StaleHint />
    </ChangeForm>
  );
}

function Removal(props: About<FormProps>) {
  const { member, ...form } = props;
  const { desk, account } = form;
  const name = signerName(desk, account, member.key);
  const holder = holderOf(desk, member.key);
  const keepsAKey = membersOf(account).some(
    ({ key }) =>
      key !== member.key &&
      (signerName(desk, account, key) === name || (holder && holderOf(desk, key) === holder)),
  );
  const actions = (values: FormData) => [
    { remove_everywhere: member.key },
    ...newThreshold(account, values),
  ];
  return (
    <ChangeForm {...form} actions={actions}>
      <p>
        <strong>{name}</strong> leaves the account and every policy. To end their log-in as well,
        revoke them under People.
      </p>
      {keepsAKey && <Notice tone="waiting">{name} has another key here, which stays.</Notice>}
      <ThresholdField voters={otherVoters(props)} initial={account.settings.threshold} />
      <StaleHint />
    </ChangeForm>
  );
}
