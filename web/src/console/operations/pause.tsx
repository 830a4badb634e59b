import { useState } from "preact/hooks";
import type { Market } from "../../sdk/index.js";
import { Dialog, Form } from "../parts.js";
import { has, type Visit } from "../visit.js";
import { useAction } from "../work.js";
import { holds, operator } from "./access.js";

const CHANGES = {
  pause: {
    verb: "Pause",
    role: "guardian",
    effect:
      "It will accept no updates until the authority resumes it. A guardian cannot undo this.",
  },
  resume: {
    verb: "Resume",
    role: "authority",
    effect: "It will accept updates again. Make sure that what it was paused for is settled.",
  },
};

type Change = keyof typeof CHANGES;

interface Props {
  visit: Visit;
  market: Market;
  onChanged(): void;
}

export function PauseOrResume({ visit, market, onChanged }: Props) {
  // Fixed when the question is asked, so that a refresh cannot turn a pause into a resumption.
  const [asked, setAsked] = useState<Change>();
  if (market.status !== "ACTIVE" && market.status !== "PAUSED") {
    return null;
  }
  const change = market.status === "ACTIVE" ? "pause" : "resume";
  const { verb, role } = CHANGES[change];
  const close = () => {
    setAsked(undefined);
    onChanged();
  };
  return (
    <>
      {has(visit, role) && holds(visit, market.id) ? (
        <div class="buttons">
          <button
            type="button"
            class={change === "pause" ? "danger" : undefined}
            onClick={() => setAsked(change)}
          >
            {verb} market…
          </button>
        </div>
      ) : (
        <p class="quiet">
          Only this market's {role} can {change} it.
        </p>
      )}
      {asked && <Confirmation visit={visit} id={market.id} change={asked} onClose={close} />}
    </>
  );
}

function Confirmation(props: { visit: Visit; id: string; change: Change; onClose(): void }) {
  const { visit, id, change, onClose } = props;
  const { verb, effect } = CHANGES[change];
  const action = useAction();
  return (
    <Dialog title={`${verb} ${id}?`} onClose={onClose}>
      <div class={change === "pause" ? "drastic" : undefined}>
        <Form
          action={action}
          submit={`${verb} ${id}`}
          onSubmit={() => operator(visit)[change](id).then(onClose)}
        >
          <p>{effect}</p>
        </Form>
      </div>
    </Dialog>
  );
}
