import { useState } from "preact/hooks";
import {
  type Balance,
  baseUnits,
  canonicalKey,
  fromBaseUnits,
  type PolicyTerms,
  type SettingsAction,
} from "../../sdk/index.js";
import { assetName } from "../approvals/assets.js";
import { addressOfKey, entriesOf, keyOfAddress, payeeName } from "../approvals/book.js";
import { may, membersOf } from "../approvals/desk.js";
import { ChangeForm, type FormProps } from "../approvals/proposing.js";
import { ticked, typed } from "../approvals/text.js";
import { Choice, Field, Select } from "../parts.js";
import { AmountField, PeriodField, ThresholdField, TimeLockField } from "./fields.js";
import { decimalsOf, type Policy } from "./policy-words.js";
import { type Seat, seatOf, welcoming } from "./seats.js";
import { SignerPicker } from "./signer-picker.js";

type Props = FormProps & { balances: readonly Balance[]; policy?: Policy };

/** Creates a policy, or changes the one that it is given. */
export function PolicyForm(props: Props) {
  const { balances: latest, policy, ...form } = props;
  const balances = useSteadyUnits(latest, policy);
  const { desk, account } = form;
  const old = policy?.terms;
  const seated = policy?.consensus.members.map((member) => seatOf(desk, account, member)) ?? [];
  const [limits, setLimits] = useState(old === undefined || "spending_limit" in old);
  const [seats, setSeats] = useState<readonly Seat[]>(seated);
  // Whoever is new to the policy gets all permissions there, whatever they have elsewhere.
  const others = membersOf(account).map((member) => {
    const { permissions: _, ...signer } = member.signer;
    return seatOf(desk, account, { ...member, signer });
  });
  const isNew = ({ signer }: Seat) =>
    !membersOf(account).some(({ key }) => key === canonicalKey(signer));

  function actions(values: FormData): SettingsAction[] {
    if (seats.length === 0) {
      throw new Error("Choose who may use the policy.");
    }
    const terms: PolicyTerms = {
      ...(limits
        ? { spending_limit: limitIn(values, balances) }
        : { allowed_programs: addressesIn(values, "programs") }),
      signers: seats.map(({ signer }) => signer),
      threshold: Number(values.get("threshold")),
      time_lock_seconds: Number(values.get("time_lock")),
      starts_at: timeIn(values, "from", old?.starts_at),
      expires_at: timeIn(values, "until", old?.expires_at),
    };
    return [
      ...welcoming(account, seats.filter(isNew)),
      policy ? { update_policy: { id: policy.id, terms } } : { create_policy: terms },
    ];
  }

  return (
    <ChangeForm {...form} actions={actions}>
      <fieldset>
        <legend>Kind</legend>
        <Choice
          type="radio"
          name="kind"
          title="Spending limit"
          hint="Payments of one asset, up to an amount in each period."
          checked={limits}
          onChange={() => setLimits(true)}
        />
        <Choice
          type="radio"
          name="kind"
          title="Allowed programs"
          hint="Anything that the listed programs can do, with no limit."
          checked={!limits}
          onChange={() => setLimits(false)}
        />
      </fieldset>
      {limits ? (
        <LimitFields {...props} balances={balances} />
      ) : (
        <AddressList
          name="programs"
          label="Programs"
          hint="One address on each line. Each gets the account's signature, so list only programs that you trust with all of its funds."
          initial={old && "allowed_programs" in old ? old.allowed_programs : []}
          required
        />
      )}
      <SignerPicker
        desk={desk}
        accountName={account.name}
        known={[...seated, ...others]}
        chosen={seats}
        onChange={setSeats}
      />
      <div class="columns">
        <ThresholdField
          voters={seats.filter((seat) => may(seat, "VOTE")).length}
          initial={old?.threshold ?? 1}
          atRisk="this policy"
        />
        <TimeLockField initial={old?.time_lock_seconds ?? 0} />
        <TimeField name="from" label="From" hint="Empty for at once." initial={old?.starts_at} />
        <TimeField name="until" label="Until" hint="Empty for no end." initial={old?.expires_at} />
      </div>
    </ChangeForm>
  );
}

/** A limit that was shown in base units stays so, even if its token's decimals arrive later. */
function useSteadyUnits(balances: readonly Balance[], policy: Policy | undefined) {
  const mint =
    policy && "spending_limit" in policy.terms ? policy.terms.spending_limit.mint : undefined;
  const [inBaseUnits] = useState(decimalsOf(balances, mint) === undefined);
  return inBaseUnits ? balances.filter((balance) => balance.mint !== mint) : balances;
}

function LimitFields({ account, balances, policy }: Props) {
  const old = policy && "spending_limit" in policy.terms ? policy.terms.spending_limit : undefined;
  const mints = new Set(
    [old?.mint, ...balances.map(({ mint }) => mint)].flatMap((mint) => mint ?? []),
  );
  const allowed = old?.destinations ?? [];
  const payees = entriesOf(account, "PAYEE");
  return (
    <>
      <div class="columns narrow">
        <AmountField
          label="Up to"
          initial={old && fromBaseUnits(BigInt(old.amount), decimalsOf(balances, old.mint) ?? 0)}
        />
        <Field label="Asset">
          <Select name="asset" initial={old?.mint ?? ""}>
            <option value="">SOL</option>
            {[...mints].map((mint) => (
              <option key={mint} value={mint}>
                {assetName(account, mint)}
                {decimalsOf(balances, mint) === undefined && ", in base units"}
              </option>
            ))}
          </Select>
        </Field>
        <PeriodField initial={old?.period_seconds} />
      </div>
      {payees.length > 0 && (
        <fieldset>
          <legend>Only to these payees</legend>
          {payees.map(({ key, name }) => (
            <label key={key} class="choice">
              <input
                type="checkbox"
                name="payee"
                value={addressOfKey(key)}
                defaultChecked={allowed.includes(addressOfKey(key))}
              />
              {name}
            </label>
          ))}
        </fieldset>
      )}
      <AddressList
        name="wallets"
        label={payees.length > 0 ? "And to these wallets" : "Only to these wallets"}
        hint="One address on each line. If you name no one, anyone may be paid."
        initial={allowed.filter((wallet) => payeeName(account, wallet) === undefined)}
      />
    </>
  );
}

function limitIn(values: FormData, balances: readonly Balance[]) {
  const mint = typed(values, "asset") || undefined;
  return {
    amount: baseUnits(typed(values, "amount"), decimalsOf(balances, mint) ?? 0),
    period_seconds: Number(values.get("period")),
    destinations: [...new Set([...ticked(values, "payee"), ...addressesIn(values, "wallets")])],
    ...(mint && { mint }),
  };
}

function AddressList(props: {
  name: string;
  label: string;
  hint: string;
  initial: readonly string[];
  required?: boolean;
}) {
  const { label, hint, initial, ...area } = props;
  return (
    <Field label={label} hint={hint}>
      <textarea
        {...area}
        class="copyable"
        rows={2}
        spellcheck={false}
        defaultValue={initial.join("\n")}
      />
    </Field>
  );
}

const addressesIn = (values: FormData, name: string) =>
  typed(values, name)
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((address) => addressOfKey(keyOfAddress(address)));

function TimeField(props: {
  name: string;
  label: string;
  hint: string;
  initial: number | undefined;
}) {
  return (
    <Field label={props.label} hint={props.hint}>
      <input type="datetime-local" name={props.name} defaultValue={localTime(props.initial)} />
    </Field>
  );
}

/** As a `datetime-local` field holds it: to the minute, in this computer's zone. */
function localTime(seconds: number | undefined): string {
  if (!seconds) {
    return "";
  }
  const offset = new Date(seconds * 1000).getTimezoneOffset() * 60;
  return new Date((seconds - offset) * 1000).toISOString().slice(0, 16);
}

/** A time that was left alone keeps its seconds. */
function timeIn(values: FormData, name: string, old = 0): number {
  const text = typed(values, name);
  if (text === localTime(old)) {
    return old;
  }
  return text === "" ? 0 : Date.parse(text) / 1000;
}
