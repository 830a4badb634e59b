import { useState } from "preact/hooks";
import { canonicalKey } from "../../sdk/index.js";
import { accountsOf, type Desk } from "../approvals/desk.js";
import { Field, Form } from "../parts.js";
import { ThresholdField, TimeLockField } from "../settings/fields.js";
import { type Seat, seatsOf } from "../settings/seats.js";
import { SignerPicker } from "../settings/signer-picker.js";
import { link } from "../visit.js";
import { announceChange, useAction } from "../work.js";

const USUAL_THRESHOLD = 2;

export function NewAccount({ desk }: { desk: Desk }) {
  const action = useAction();
  const [name, setName] = useState("");
  const [seats, setSeats] = useState<readonly Seat[]>(() =>
    seatsOf(desk)
      .filter((seat) => seat.name === desk.visit.me.name)
      .slice(0, 1),
  );

  async function create(values: FormData) {
    if (seats.length === 0) {
      throw new Error("Choose at least one signer.");
    }
    await accountsOf(desk.visit).create({
      name,
      signers: seats.map(({ signer }) => signer),
      threshold: Number(values.get("threshold")),
      time_lock_seconds: Number(values.get("time_lock")),
      book: seats.map((seat) => ({
        kind: "SIGNER",
        key: canonicalKey(seat.signer),
        name: seat.name,
      })),
    });
    location.assign(link("accounts", name));
    announceChange();
  }

  return (
    <Form action={action} submit="Create the account" onSubmit={create}>
      <Field label="Name" hint="Lower-case letters, digits, - and _, such as treasury.">
        <input
          required
          pattern="[a-z0-9][a-z0-9_\-]{0,63}"
          autocomplete="off"
          autocapitalize="none"
          autofocus
          value={name}
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </Field>
      <SignerPicker desk={desk} accountName={name} chosen={seats} onChange={setSeats} />
      <div class="columns">
        <ThresholdField voters={seats.length} initial={USUAL_THRESHOLD} />
        <TimeLockField initial={0} />
      </div>
    </Form>
  );
}
