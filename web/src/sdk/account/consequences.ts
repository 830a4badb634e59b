// What a change of settings would do to an account, where the actions alone do not say it.
import { Json } from "../json.js";
import { type BookEntry, readBookEntry } from "./book.js";
import { Cautions } from "./cautions.js";
import type { Change } from "./changes.js";
import type { AccountDefinition } from "./client.js";
import { Names, slotOf } from "./names.js";
import { type AccountSigner, canonicalKey, may, PERMISSIONS, readSigner } from "./signer.js";
import type { Account } from "./state.js";
import { count, feesUpTo, quoted, WARNING } from "./words.js";

const DEFAULT_FEE_BUDGET = feesUpTo(20_000_000n, 86_400);

interface Seats {
  readonly signers: readonly AccountSigner[];
  readonly threshold: number;
}

/** Who sits where, and under which name. */
interface Seating {
  settings: Seats;
  readonly policies: Map<number, Seats>;
  readonly book: Map<string, BookEntry>;
}

/** Warnings for someone who is about to create an account, on whose book nobody has voted. */
export function newAccountWarnings(
  definition: Pick<AccountDefinition, "signers" | "threshold" | "book">,
): string[] {
  const signers = new Json(definition.signers, "signers").list(readSigner);
  const book = new Json(definition.book ?? [], "book").list(readBookEntry);
  const names = new Names(undefined, book, signers);
  const cautions = new Cautions(names, [], []);
  return [
    ...severalVotes({ signers, threshold: definition.threshold }, names, ""),
    ...book.flatMap((entry) => cautions.ofNew(entry)),
  ];
}

export function consequences(changes: readonly Change[], account: Account, names: Names): string[] {
  const before = seatingOf(account);
  const after = seatingAfter(changes, account);
  const { threshold } = after.settings;
  const voters = votersOf(after.settings).length;
  if (threshold < 1 || threshold > voters) {
    return [
      `${WARNING}this cannot run as the account stands: the threshold must be from 1 to the number of voters (${voters}), not ${threshold}`,
    ];
  }
  const unbudgeted = [...after.policies.keys()].filter(
    (id) =>
      id > account.last_policy_id &&
      !changes.some((change) => change.type === "set_fee_budget" && change.id === id),
  );
  const trueAlready = votes(before);
  return [
    ...changes.flatMap((change) => ("key" in change ? leaving(change, before, after, names) : [])),
    ...unbudgeted.map((id) => `the new policy ${id} may also ${DEFAULT_FEE_BUDGET}`),
    ...votes(after).filter((line) => !trueAlready.includes(line)),
  ];
}

function leaving(
  { type, key }: Extract<Change, { key: string }>,
  before: Seating,
  after: Seating,
  names: Names,
): string[] {
  const signer = `the signer ${names.signerOf(key)}`;
  const kept = policiesOf(key, after);
  const lost =
    type === "remove_everywhere" ? policiesOf(key, before).filter((id) => !kept.includes(id)) : [];
  return [
    ...lost.map((id) =>
      after.policies.has(id) ? `${signer} leaves policy ${id}` : `policy ${id} is removed`,
    ),
    ...(sits(key, after.settings) ? [] : kept).map(
      (id) => `${WARNING}${signer} keeps its seat in policy ${id}, and can still act under it`,
    ),
  ];
}

/** How the account decides, and who has more than one vote in it or in a policy. */
function votes({ settings, policies, book }: Seating): string[] {
  const names = new Names(undefined, [...book.values()], []);
  const voters = votersOf(settings).length;
  return [
    settings.threshold === 1 && voters > 1
      ? `${WARNING}afterwards any one of the ${voters} voters can approve alone`
      : `afterwards a transaction needs ${count(settings.threshold, "approval")}, and the account has ${count(voters, "voter")}`,
    ...severalVotes(settings, names, ""),
    ...[...policies].flatMap(([id, seats]) => severalVotes(seats, names, ` in policy ${id}`)),
  ];
}

/** Keys of one name, in any case, are one person's. */
function severalVotes(seats: Seats, names: Names, where: string): string[] {
  const voters = votersOf(seats);
  const people = new Map<string, { name: string; held: number }>();
  for (const name of voters
    .flatMap((voter) => names.nameOf({ kind: "SIGNER", key: canonicalKey(voter) }) ?? [])
    .sort()) {
    const person = people.get(name.toLowerCase()) ?? { name, held: 0 };
    people.set(name.toLowerCase(), { ...person, held: person.held + 1 });
  }
  return [...people.values()]
    .filter(({ held }) => held > 1)
    .map(
      ({ name, held }) =>
        `${WARNING}${quoted(name)} would hold ${held} of the ${voters.length} votes${where}${held >= seats.threshold ? ", enough to approve alone" : ""}`,
    );
}

const seatingOf = ({ settings, policies, book = [] }: Account): Seating => ({
  settings: {
    signers: settings.members.map(({ signer }) => signer),
    threshold: settings.threshold,
  },
  policies: new Map(policies.map(({ id, terms }) => [id, terms])),
  book: new Map(book.map((entry) => [slotOf(entry), entry])),
});

function seatingAfter(changes: readonly Change[], account: Account): Seating {
  const seating = seatingOf(account);
  const { policies, book } = seating;
  let nextId = account.last_policy_id + 1;
  for (const change of changes) {
    const { settings } = seating;
    switch (change.type) {
      case "add_signer":
        seating.settings = { ...settings, signers: [...settings.signers, change.signer] };
        break;
      case "remove_signer":
        seating.settings = without(change.key, settings);
        break;
      case "remove_everywhere":
        seating.settings = without(change.key, settings);
        leavePolicies(change.key, policies);
        break;
      case "set_threshold":
        seating.settings = { ...settings, threshold: change.threshold };
        break;
      case "create_policy":
        policies.set(nextId++, change.terms);
        break;
      case "update_policy":
        policies.set(change.id, change.terms);
        break;
      case "remove_policy":
        policies.delete(change.id);
        break;
      case "set_name":
        book.set(slotOf(change.entry), change.entry);
        break;
      case "remove_name":
        book.delete(slotOf(change.named));
        break;
    }
  }
  return seating;
}

/** A policy goes if the others cannot act. */
function leavePolicies(key: string, policies: Map<number, Seats>): void {
  for (const [id, seats] of policies) {
    const rest = without(key, seats);
    const canAct = PERMISSIONS.every(
      (permission) =>
        rest.signers.filter((signer) => may(signer, permission)).length >=
        (permission === "VOTE" ? rest.threshold : 1),
    );
    if (canAct) {
      policies.set(id, rest);
    } else {
      policies.delete(id);
    }
  }
}

const without = (key: string, { signers, threshold }: Seats): Seats => ({
  signers: signers.filter((signer) => canonicalKey(signer) !== key),
  threshold,
});

const votersOf = ({ signers }: Seats) => signers.filter((signer) => may(signer, "VOTE"));

const sits = (key: string, { signers }: Seats) => signers.map(canonicalKey).includes(key);

const policiesOf = (key: string, { policies }: Seating) =>
  [...policies].filter(([, seats]) => sits(key, seats)).map(([id]) => id);
