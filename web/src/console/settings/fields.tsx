// Fields that several settings forms have.
import { useState } from "preact/hooks";
import type { Account, SettingsAction } from "../../sdk/index.js";
import { counted, duration } from "../approvals/text.js";
import { Choice, Field, Select } from "../parts.js";
import { PRESETS } from "./seats.js";

const [HOUR, DAY] = [3600, 86_400];
const TIME_LOCKS = [0, 60, HOUR, 6 * HOUR, DAY, 3 * DAY, 7 * DAY, 30 * DAY, 90 * DAY];
const PERIODS = [HOUR, DAY, 7 * DAY, 30 * DAY, 90 * DAY];

export type Preset = (typeof PRESETS)[number];

export function StaleHint() {
  return (
    <small class="quiet">
      Once this runs, earlier proposals that still wait can never run, and must be made again.
    </small>
  );
}

export function ThresholdField(props: { voters: number; initial: number; atRisk?: string }) {
  const { voters, initial, atRisk = "the funds" } = props;
  // Until someone chooses, it follows the account, or it would undo a change made meanwhile.
  const [wanted, setWanted] = useState<number>();
  const most = Math.max(voters, 1);
  const threshold = Math.min(wanted ?? initial, most);
  return (
    <Field label="Approvals needed" hint={riskOf(threshold, voters, atRisk)}>
      <select
        name="threshold"
        value={threshold}
        onChange={(event) => setWanted(Number(event.currentTarget.value))}
      >
        {Array.from({ length: most }, (_, at) => (
          <option key={at} value={at + 1}>
            {counted(at + 1, "approval")}
          </option>
        ))}
      </select>
    </Field>
  );
}

function riskOf(threshold: number, voters: number, atRisk: string): string {
  if (threshold >= voters) {
    return `Every voter must approve. Losing one key locks ${atRisk}.`;
  }
  return threshold === 1
    ? `Any one of the ${voters} voters can act alone.`
    : `Any ${threshold} of the ${voters} voters can act together.`;
}

export function newThreshold(account: Account, values: FormData): SettingsAction[] {
  const threshold = Number(values.get("threshold"));
  return threshold === account.settings.threshold ? [] : [{ set_threshold: threshold }];
}

export function TimeLockField({ initial }: { initial: number }) {
  return (
    <Field label="Time lock" hint="A wait after the last approval, in which signers can cancel.">
      <Durations name="time_lock" usual={TIME_LOCKS} initial={initial} />
    </Field>
  );
}

export function PeriodField({ initial = DAY }: { initial?: number | undefined }) {
  return (
    <Field label="In every">
      <Durations name="period" usual={PERIODS} initial={initial} />
    </Field>
  );
}

function Durations({ name, usual, initial }: { name: string; usual: number[]; initial: number }) {
  return (
    <Select name={name} initial={String(initial)}>
      {[...new Set([...usual, initial])]
        .sort((a, b) => a - b)
        .map((seconds) => (
          <option key={seconds} value={seconds}>
            {seconds === 0 ? "None" : duration(seconds)}
          </option>
        ))}
    </Select>
  );
}

export function AmountField(props: { label: string; hint?: string; initial?: string | undefined }) {
  return (
    <Field label={props.label} hint={props.hint}>
      <input
        name="amount"
        required
        inputMode="decimal"
        autocomplete="off"
        defaultValue={props.initial}
      />
    </Field>
  );
}

export function PresetField(props: { chosen: Preset | undefined; onChange(preset: Preset): void }) {
  return (
    <fieldset>
      <legend>Permissions</legend>
      {PRESETS.map((preset) => (
        <Choice
          key={preset.name}
          type="radio"
          name="preset"
          title={preset.name}
          hint={preset.meaning}
          checked={preset === props.chosen}
          onChange={() => props.onChange(preset)}
        />
      ))}
    </fieldset>
  );
}
