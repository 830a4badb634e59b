// Changes to an account, for people.
import type { BookKey } from "./book.js";
import { Cautions, hasAddress } from "./cautions.js";
import type { Change } from "./changes.js";
import { printedKey } from "./key-words.js";
import { Names } from "./names.js";
import type { PolicyTerms } from "./settings.js";
import { type AccountSigner, may, PERMISSIONS } from "./signer.js";
import type { Account } from "./state.js";
import {
  and,
  count,
  durationInWords,
  every,
  feesUpTo,
  inSol,
  instant,
  listed,
  quoted,
  WARNING,
} from "./words.js";

const VERBS = { INITIATE: "propose", VOTE: "vote", EXECUTE: "execute" };
const NO_LIMIT = `${WARNING}that policy gives those programs the vault's signature, with no limit on what they move`;

export function settingsInWords(changes: readonly Change[], agreed: Names): string[] {
  const names = withOwn(changes, agreed);
  return changes.flatMap((change) => [
    changeInWords(change, agreed, names),
    ...("terms" in change && "allowed_programs" in change.terms ? [NO_LIMIT] : []),
  ]);
}

/** What the address book says against the signers, names and destinations that they bring. */
export function settingsCautions(changes: readonly Change[], agreed: Names): string[] {
  const cautions = new Cautions(withOwn(changes, agreed), agreed.entries(), agreed.signers);
  const payees = changes.flatMap((change) =>
    "terms" in change && "spending_limit" in change.terms
      ? (change.terms.spending_limit.destinations ?? [])
      : [],
  );
  const lines = [
    ...seatedBy(changes)
      .filter(hasAddress)
      .flatMap((signer) => cautions.ofAddress(printedKey(signer))),
    ...namedBy(changes).flatMap((entry) => cautions.ofNew(entry)),
    ...cautions.ofParties(payees),
  ];
  return [...new Set(lines)];
}

/** Who may do what under a policy, with the account's names. */
export const policyInWords = (terms: PolicyTerms, account: Account) =>
  termsInWords(terms, Names.of(account));

/** With the payload's own names, so that a new signer or payee is shown with its name. */
const withOwn = (changes: readonly Change[], agreed: Names) =>
  agreed.and(namedBy(changes), seatedBy(changes));

const namedBy = (changes: readonly Change[]) =>
  changes.flatMap((change) => (change.type === "set_name" ? [change.entry] : []));

const seatedBy = (changes: readonly Change[]) =>
  changes.flatMap((change) =>
    change.type === "add_signer" ? [change.signer] : "terms" in change ? change.terms.signers : [],
  );

function changeInWords(change: Change, agreed: Names, names: Names): string {
  switch (change.type) {
    case "add_signer":
      return `add the signer ${names.signer(change.signer)}, who may ${permissionsOf(change.signer)}`;
    case "remove_signer":
      return `remove the signer ${agreed.signerOf(change.key)}`;
    case "remove_everywhere":
      return `remove the signer ${agreed.signerOf(change.key)} from the account and from every policy, and remove any policy that cannot act without it`;
    case "set_threshold":
      return `set the threshold to ${count(change.threshold, "approval")}`;
    case "set_time_lock":
      return change.seconds === 0
        ? "turn the time lock off"
        : `set the time lock to ${durationInWords(change.seconds)}`;
    case "set_name": {
      const { entry } = change;
      const old = agreed.nameOf(entry) ?? entry.name;
      return `give the ${labelOf(entry)} ${quoted(entry.name)} to ${ownerOf(entry, names)}${old === entry.name ? "" : `, in place of ${quoted(old)}`}`;
    }
    case "remove_name": {
      const old = agreed.nameOf(change.named);
      return `remove the ${labelOf(change.named)}${old === undefined ? "" : ` ${quoted(old)}`} of ${ownerOf(change.named, names)}`;
    }
    case "create_policy":
      return `create a policy: ${termsInWords(change.terms, names)}`;
    case "update_policy":
      return `change policy ${change.id} to: ${termsInWords(change.terms, names)}`;
    case "remove_policy":
      return `remove policy ${change.id}`;
    case "set_priority_fee_cap":
      return `cap each transaction's priority fee at ${inSol(change.lamports)}`;
    case "set_fee_budget":
      return `let policy ${change.id} ${feesUpTo(change.lamports, change.seconds)}`;
    case "require_user_verification":
      return "require every passkey, also in policies, to verify its user and not to sign in another site's frame";
    case "migrate_to_v2":
      return "migrate to version 2, which allows external signers";
  }
}

function termsInWords(terms: PolicyTerms, names: Names): string {
  const { threshold, signers, time_lock_seconds, starts_at, expires_at } = terms;
  const seats = signers.map((signer) =>
    PERMISSIONS.every((permission) => may(signer, permission))
      ? names.signer(signer)
      : `${names.signer(signer)} who may ${permissionsOf(signer)}`,
  );
  return [
    `any ${threshold} of ${listed(seats)} may ${ruleInWords(terms, names)}`,
    `with ${time_lock_seconds ? `a time lock of ${durationInWords(time_lock_seconds)}` : "no time lock"}`,
    `from ${starts_at ? instant(starts_at) : "now"} until ${expires_at ? instant(expires_at) : "it is removed"}`,
  ].join(", ");
}

function ruleInWords(terms: PolicyTerms, names: Names): string {
  if ("allowed_programs" in terms) {
    return `run any instruction of the programs ${listed(terms.allowed_programs)}`;
  }
  const { mint, amount, period_seconds, destinations = [] } = terms.spending_limit;
  const limit = mint === undefined ? inSol(BigInt(amount)) : names.units(BigInt(amount), mint);
  const to =
    destinations.length === 0 ? "anyone" : listed(destinations.map((each) => names.party(each)));
  return `spend up to ${limit} ${every(period_seconds)}, to ${to}`;
}

const permissionsOf = (signer: AccountSigner) =>
  and(PERMISSIONS.filter((each) => may(signer, each)).map((each) => VERBS[each])) || "do nothing";

const labelOf = ({ kind }: BookKey) => (kind === "TOKEN" ? "symbol" : "name");

const ownerOf = (named: BookKey, names: Names) =>
  ({ SIGNER: "the signer with ", PAYEE: "the payee ", TOKEN: "" })[named.kind] +
  names.unnamed(named);
