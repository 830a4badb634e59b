import type { ComponentChildren } from "preact";

/** A signer, or M of N of them. */
export type Quorum =
  | { readonly label: ComponentChildren; readonly signed?: boolean; readonly note?: string }
  | { readonly label?: string; readonly threshold: number; readonly members: readonly Quorum[] };

function isMet(quorum: Quorum): boolean {
  return "members" in quorum
    ? quorum.members.filter(isMet).length >= quorum.threshold
    : quorum.signed === true;
}

/** With `progress`, it also says in words who has signed and how many are still needed. */
export function QuorumTree({ quorum, progress = false }: { quorum: Quorum; progress?: boolean }) {
  return (
    <ul class="quorum">
      <Branch quorum={quorum} progress={progress} />
    </ul>
  );
}

function Branch({ quorum, progress }: { quorum: Quorum; progress: boolean }) {
  const mark = <span class={isMet(quorum) ? "mark met" : "mark"} aria-hidden="true" />;
  if (!("members" in quorum)) {
    const note = quorum.note ?? (progress && (quorum.signed ? "signed" : "not signed"));
    return (
      <li>
        <div>
          {mark}
          <span>
            {quorum.label} <span class="quiet">{note}</span>
          </span>
        </div>
      </li>
    );
  }
  const needed = quorum.threshold - quorum.members.filter(isMet).length;
  return (
    <li>
      <div>
        {mark}
        <span>
          <strong>
            {quorum.label && `${quorum.label}: `}
            {quorum.threshold} of {quorum.members.length}
          </strong>
          {progress && " · "}
          {progress && (
            <span class="quiet">{needed > 0 ? `${needed} more needed` : "reached"}</span>
          )}
        </span>
      </div>
      <ul>
        {quorum.members.map((member, at) => (
          <Branch key={at} quorum={member} progress={progress} />
        ))}
      </ul>
    </li>
  );
}
