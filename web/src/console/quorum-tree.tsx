import type { ComponentChildren } from "preact";
import { Icon } from "./icons.js";

/** A signer, or a group of which `threshold` must sign. */
export type Quorum =
  | { readonly label: ComponentChildren; readonly signed?: boolean; readonly note?: string }
  | { readonly label?: string; readonly threshold: number; readonly members: readonly Quorum[] };

function isMet(quorum: Quorum): boolean {
  return "members" in quorum
    ? quorum.members.filter(isMet).length >= quorum.threshold
    : quorum.signed === true;
}

/** A rule, or with `progress` who has signed. The two never share a wording or a mark. */
export function QuorumTree({ quorum, progress = false }: { quorum: Quorum; progress?: boolean }) {
  return (
    <ul class="quorum">
      <Branch quorum={quorum} progress={progress} />
    </ul>
  );
}

/** For or against, or an empty ring for someone who has not said. */
export function Mark({ of }: { of: "met" | "against" | "open" }) {
  return (
    <span class={`mark ${of}`} aria-hidden="true">
      {of !== "open" && <Icon name={of === "met" ? "check" : "cross"} />}
    </span>
  );
}

function Branch({ quorum, progress }: { quorum: Quorum; progress: boolean }) {
  const mark = progress && <Mark of={isMet(quorum) ? "met" : "open"} />;
  if (!("members" in quorum)) {
    const note = quorum.note ?? (progress && (quorum.signed ? "signed" : "not signed"));
    return (
      <li>
        <div>
          {mark || <Icon name="key" />}
          <span>
            {quorum.label} <span class="quiet">{note}</span>
          </span>
        </div>
      </li>
    );
  }
  const { label = "Needs", threshold, members } = quorum;
  const signed = members.filter(isMet).length;
  const rest = signed < threshold ? `${threshold - signed} more needed` : "which is enough";
  return (
    <li>
      <div>
        {mark}
        <strong>
          {progress ? `${signed} signed, ${rest}` : `${label} ${ruleOf(threshold, members.length)}`}
        </strong>
      </div>
      <ul>
        {members.map((member, at) => (
          <Branch key={at} quorum={member} progress={progress} />
        ))}
      </ul>
    </li>
  );
}

function ruleOf(threshold: number, size: number): string {
  if (threshold < size) {
    return `any ${threshold} of these`;
  }
  return size === 1 ? "this one" : "all of these";
}
