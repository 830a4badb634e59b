// How the operators' pages write times, amounts and states.
import type { ComponentChildren } from "preact";
import { Badge, type Tone } from "../parts.js";

const UNITS = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
  ["second", 1000],
] as const;

const TONES: Record<string, Tone> = {
  active: "good",
  finalized: "good",
  success: "good",
  up: "good",
  open: "waiting",
  paused: "waiting",
  revealed: "waiting",
  suspect: "waiting",
  compromised: "bad",
  down: "bad",
  failure: "bad",
};

export const amount = (value: bigint) => value.toLocaleString("en");

export const count = (number: number | bigint, noun: string) =>
  `${number.toLocaleString("en")} ${noun}${Number(number) === 1 ? "" : "s"}`;

/** In the largest unit that fits, to one decimal place. */
export function duration(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= size) ?? ["millisecond", 1];
  return count(Math.round((ms / size) * 10) / 10, unit);
}

export function Time({ at }: { at: Date }) {
  return Number.isNaN(at.getTime()) ? (
    <span>the far future</span>
  ) : (
    <time dateTime={at.toISOString()} title={at.toISOString()}>
      {at.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" })}
    </time>
  );
}

/** A time, and how long it is until then. */
export function Deadline({ at, now = new Date() }: { at: Date; now?: Date | undefined }) {
  return (
    <>
      <Time at={at} />
      {at > now && ` (in ${duration(at.getTime() - now.getTime())})`}
    </>
  );
}

export function Status({ of }: { of: string }) {
  const word = of.toLowerCase();
  return <Badge tone={TONES[word] ?? "plain"}>{word}</Badge>;
}

/** Named values. Those that are undefined are left out. */
export function Facts({ of }: { of: Record<string, ComponentChildren> }) {
  return (
    <dl class="named-values">
      {Object.entries(of)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
