import type { Method } from "./methods.js";

/**
 * Asks which key to sign with, but only if the answer matters: when this person can sign for
 * several members, or after a try has `failed`, since another way may work.
 */
export function SignWith({ methods, failed }: { methods: readonly Method[]; failed: boolean }) {
  const choices = failed ? methods : worthAsking(methods);
  const [only] = choices;
  if (only && choices.length === 1) {
    return <p class="quiet">Signing with: {only.label}</p>;
  }
  return (
    <fieldset>
      <legend>Sign with</legend>
      {choices.map(({ label, prover }, at) => (
        <label key={prover.key} class="choice">
          <input type="radio" name="method" value={prover.key} defaultChecked={at === 0} />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

/** What was chosen in `SignWith`, or else the best. */
export function chosenMethod(methods: readonly Method[], values: FormData): Method {
  const method = methods.find(({ prover }) => prover.key === values.get("method")) ?? methods[0];
  if (!method) {
    throw new Error("None of your keys can sign this.");
  }
  return method;
}

/** The best way for each member, and guesses only if there is nothing else. */
function worthAsking(methods: readonly Method[]): readonly Method[] {
  const sure = methods.filter(({ kind }) => kind !== "unconnected");
  return (sure.length > 0 ? sure : methods).filter(
    (method, at, all) => all.findIndex(({ member }) => member === method.member) === at,
  );
}
