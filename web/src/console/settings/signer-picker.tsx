// Choosing signers: from the people who have joined, by a Solana address, or by inviting someone.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { canonicalKey } from "../../sdk/index.js";
import { keyOfAddress } from "../approvals/book.js";
import { Copyable } from "../approvals/copy.js";
import type { Desk } from "../approvals/desk.js";
import { when } from "../approvals/text.js";
import { Choice, Failure, Field, Notice } from "../parts.js";
import { has, link, people } from "../visit.js";
import { useAction } from "../work.js";
import { keyKindOf, obstacleOf, type Seat, seatsOf, withSeveralVotes } from "./seats.js";

interface Props {
  desk: Desk;
  accountName: string;
  chosen: readonly Seat[];
  onChange(chosen: readonly Seat[]): void;
  /** Offered too, under the names that they have in the account. */
  known?: readonly Seat[];
  /** With these, one signer is chosen, to sit beside them. */
  beside?: readonly Seat[];
  /** The key of a signer who is not to be offered. */
  without?: string;
}

const keyOf = ({ signer }: Seat) => canonicalKey(signer);

export function SignerPicker(props: Props) {
  const { desk, accountName, chosen, onChange, known = [], beside, without } = props;
  const [added, setAdded] = useState<readonly Seat[]>([]);
  const taken = [without, ...(beside ?? []).map(keyOf)];
  const all = [...known, ...seatsOf(desk), ...added];
  const offered = all
    .filter(
      (seat, at) =>
        !taken.includes(keyOf(seat)) && all.findIndex((each) => keyOf(each) === keyOf(seat)) === at,
    )
    .sort((a, b) => a.name.localeCompare(b.name));
  const isChosen = (seat: Seat) => chosen.some((each) => keyOf(each) === keyOf(seat));
  const choose = (seat: Seat) => onChange(beside ? [seat] : [...chosen, seat]);
  const drop = (seat: Seat) => onChange(chosen.filter((each) => keyOf(each) !== keyOf(seat)));
  function add(seat: Seat) {
    const listed = [...(beside ?? []), ...all].find((each) => keyOf(each) === keyOf(seat));
    if (listed) {
      throw new Error(`That address is known already, as ${listed.name}.`);
    }
    setAdded([...added, seat]);
    choose(seat);
  }
  return (
    <>
      <fieldset>
        <legend>{beside ? "New signer" : "Signers"}</legend>
        {offered.map((seat) => (
          <Choice
            key={keyOf(seat)}
            type={beside ? "radio" : "checkbox"}
            name="signer"
            title={seat.name}
            hint={keyKindOf(seat.signer)}
            checked={isChosen(seat)}
            onChange={() => (isChosen(seat) ? drop(seat) : choose(seat))}
          />
        ))}
        {offered.length === 0 && <p class="quiet">Everyone who has joined is a signer already.</p>}
      </fieldset>
      <SeveralVotes desk={desk} seats={[...(beside ?? []), ...chosen]} />
      {chosen.map((seat) => {
        const obstacle = accountName && obstacleOf(desk, accountName, seat.signer);
        return (
          obstacle && (
            <Notice key={keyOf(seat)} tone="waiting">
              {obstacle}
            </Notice>
          )
        );
      })}
      <div class="other-ways">
        {has(desk.visit, "authority") && <Invitation desk={desk} accountName={accountName} />}
        <ByAddress onAdd={add} />
      </div>
    </>
  );
}

export function SeveralVotes({ desk, seats }: { desk: Desk; seats: readonly Seat[] }) {
  return withSeveralVotes(desk, seats).map((name) => (
    <p key={name} class="failure" role="alert">
      Warning: {name} has more than one key here, and so more than one vote.
    </p>
  ));
}

/** Fields with a button of their own inside another form, which a form cannot be. */
function Aside(props: {
  summary: string;
  button: string;
  onUse(): Promise<unknown>;
  children: ComponentChildren;
  result?: ComponentChildren;
}) {
  const action = useAction();
  const useOnEnter = (event: KeyboardEvent) => {
    if (event.key === "Enter" && event.target instanceof HTMLInputElement) {
      event.preventDefault();
      action.run(props.onUse);
    }
  };
  return (
    <details>
      <summary>{props.summary}</summary>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it hears its inputs' keys. */}
      <div class="tile" onKeyDown={useOnEnter}>
        {props.children}
        <Failure error={action.error} />
        <div class="buttons">
          <button type="button" aria-busy={action.busy} onClick={() => action.run(props.onUse)}>
            {props.button}
          </button>
        </div>
        {props.result}
      </div>
    </details>
  );
}

function Text(props: {
  label: string;
  hint?: string;
  value: string;
  onInput(value: string): void;
}) {
  return (
    <Field label={props.label} hint={props.hint}>
      <input
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
        value={props.value}
        onInput={(event) => props.onInput(event.currentTarget.value)}
        // Else the outer form would go on without someone who was typed in and never added.
        ref={(input) =>
          input?.setCustomValidity(props.value && "Use the button below, or clear this.")
        }
        onInvalid={(event) => event.currentTarget.closest("details")?.setAttribute("open", "")}
      />
    </Field>
  );
}

function ByAddress({ onAdd }: { onAdd(seat: Seat): void }) {
  const [name, setName] = useState("");
  const [address, setAddress] = useState("");
  async function add() {
    const public_key = keyOfAddress(address.trim());
    if (name.trim() === "") {
      throw new Error("Give the signer a name.");
    }
    onAdd({ name: name.trim(), signer: { type: "NATIVE", public_key } });
    setName("");
    setAddress("");
  }
  return (
    <Aside summary="Add by Solana address" button="Add this address" onUse={add}>
      <Text label="Signer's name" value={name} onInput={setName} />
      <Text
        label="Signer's address"
        hint="They approve at the command line, or here once they have joined with this wallet."
        value={address}
        onInput={setAddress}
      />
    </Aside>
  );
}

function Invitation({ desk, accountName }: Pick<Props, "desk" | "accountName">) {
  const [name, setName] = useState("");
  const [made, setMade] = useState<{ name: string; invitation: string; expiresAt: Date }>();
  async function invite() {
    if (accountName === "") {
      throw new Error("Name the account first, since the invitation is for it alone.");
    }
    const grant = { name: name.trim(), roles: ["submitter"], markets: [`vault:${accountName}`] };
    setMade({ name: grant.name, ...(await people.invite(desk.visit.token, grant)) });
    setName("");
  }
  const result = made && !desk.people.some((person) => person.name === made.name) && (
    <>
      <Copyable
        label={`Invitation link for ${made.name}`}
        value={`${location.origin}/${link("join", made.invitation)}`}
      />
      <small class="quiet">
        Send it privately: whoever opens it first becomes {made.name}. It works until{" "}
        {when(made.expiresAt.getTime() / 1000)}. Once they have joined, they are in the list above.
      </small>
    </>
  );
  return (
    <Aside
      summary="Invite someone"
      button="Create an invitation link"
      onUse={invite}
      result={result}
    >
      <Text
        label="Their name"
        hint="Lower-case letters, digits, dots, - and _."
        value={name}
        onInput={setName}
      />
    </Aside>
  );
}
