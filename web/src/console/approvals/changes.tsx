// The forms that propose a change to an account.
import type { ComponentChildren } from "preact";
import type { Account, SettingsAction } from "../../sdk/index.js";
import { Field } from "../parts.js";
import { link } from "../visit.js";
import { type Desk, isSigner, nameOf, scopesOf } from "./desk.js";
import { toLamports, toSol } from "./sol.js";
import { duration, typed } from "./text.js";

export interface ChangeForm {
  readonly label: string;
  readonly fields: ComponentChildren;
  /** Missing where there is nothing to propose, and `fields` says why. */
  actions?(values: FormData): SettingsAction[];
}

const STALE_HINT = "Once this runs, every earlier proposal is stale.";

export function changeForms(desk: Desk, account: Account): Record<string, ChangeForm> {
  const waived = membersOf(account).some((member) => member.verification_waived);
  return {
    signer: addition(desk, account),
    removal: removal(desk, account),
    fees: feeLimits(account),
    ...(waived && { verification: VERIFICATION }),
  };
}

const membersOf = (account: Account) =>
  scopesOf(account).flatMap(({ consensus }) => consensus.members);

function addition(desk: Desk, account: Account): ChangeForm {
  const label = "Add a signer";
  const candidates = desk.people.filter(
    (person) => !person.revoked && !isSigner(account.settings, person),
  );
  if (candidates.length === 0) {
    const fields = (
      <>
        Everyone is a signer already. Invite someone under <a href={link("people")}>People</a>.
      </>
    );
    return { label, fields };
  }
  return {
    label,
    fields: (
      <div class="columns">
        <Field label="Person" hint={STALE_HINT}>
          <select name="person">
            {candidates.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </Field>
        <ThresholdField account={account} />
      </div>
    ),
    actions(values) {
      const key = candidates.find(({ name }) => name === values.get("person"))?.keys[0];
      if (!key) {
        throw new Error("Choose someone who is not a signer yet.");
      }
      return [{ add_signer: key.signer }, ...newThreshold(account, values)];
    },
  };
}

function removal(desk: Desk, account: Account): ChangeForm {
  const everyone = new Map(membersOf(account).map((member) => [member.key, nameOf(desk, member)]));
  return {
    label: "Remove a signer",
    fields: (
      <div class="columns">
        <Field label="Signer" hint={`They also leave every policy. ${STALE_HINT}`}>
          <select name="signer" required>
            <option value="">Choose…</option>
            {[...everyone].map(([key, name]) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </select>
        </Field>
        <ThresholdField account={account} />
      </div>
    ),
    actions: (values) => [
      { remove_everywhere: typed(values, "signer") },
      ...newThreshold(account, values),
    ],
  };
}

function ThresholdField({ account }: { account: Account }) {
  return (
    <Field label="Approvals needed afterwards">
      <input
        name="threshold"
        type="number"
        required
        min={1}
        max={255}
        defaultValue={String(account.settings.threshold)}
      />
    </Field>
  );
}

function newThreshold(account: Account, values: FormData): SettingsAction[] {
  const threshold = Number(values.get("threshold"));
  return threshold === account.settings.threshold ? [] : [{ set_threshold: threshold }];
}

function feeLimits({ priority_fee_cap = 0n, policies }: Account): ChangeForm {
  const limits = [
    {
      label: "Priority fee cap",
      hint: "In SOL, for each transaction.",
      held: priority_fee_cap,
      action: (lamports: bigint): SettingsAction => ({ set_priority_fee_cap: lamports }),
    },
    ...policies.flatMap(({ id, fee_budget: budget }) =>
      budget
        ? {
            label: `Fee budget of policy ${id}`,
            hint: `In SOL, for fees and rent in ${duration(budget.period_seconds)}.`,
            held: budget.lamports,
            action: (lamports: bigint): SettingsAction => ({
              set_fee_budget: { id, lamports, period_seconds: budget.period_seconds },
            }),
          }
        : [],
    ),
  ];
  return {
    label: "Change fee limits",
    fields: (
      <div class="columns">
        {limits.map(({ label, hint, held }) => (
          <Field key={label} label={label} hint={hint}>
            <input
              name={label}
              required
              inputMode="decimal"
              autocomplete="off"
              defaultValue={toSol(held)}
            />
          </Field>
        ))}
      </div>
    ),
    actions(values) {
      const changed = limits.flatMap(({ label, held, action }) => {
        const lamports = toLamports(typed(values, label));
        return lamports === held ? [] : [action(lamports)];
      });
      if (changed.length === 0) {
        throw new Error("Change at least one of the limits.");
      }
      return changed;
    },
  };
}

const VERIFICATION: ChangeForm = {
  label: "Require passkey verification",
  fields: (
    <p>
      Every passkey will have to check a PIN or a biometric, and cannot sign inside another site's
      frame. This cannot be undone. Approve it with the passkeys themselves, not with session keys:
      that shows that enough signers can go on. Their session keys end, and earlier proposals that
      they could vote on go stale.
    </p>
  ),
  actions: () => [{ require_user_verification: {} }],
};
