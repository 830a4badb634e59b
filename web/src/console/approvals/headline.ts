// A transaction in a few words, to find it by. Nobody signs on these alone.
import type { Account, Payload } from "../../sdk/index.js";
import type { IconName } from "../icons.js";
import { asSentence } from "../parts.js";
import { inUnits, totalsOf } from "./assets.js";
import { payeeName } from "./book.js";
import { counted, inAList, shortened } from "./text.js";

/** By how the SDK's line for a change begins, where no text of the proposer's can stand. */
const CHANGES: readonly (readonly [RegExp, string])[] = [
  [/^Set the threshold/, "change the approvals needed"],
  [/^(Set|Turn) the time lock/, "change the time lock"],
  [/^Migrate/, "allow passkeys and Ethereum wallets"],
  [/^Create a policy/, "create a policy"],
  [/^Change policy/, "change a policy"],
  [/^Remove policy/, "remove a policy"],
  [/^Cap each/, "change the fee cap"],
  [/^Let policy/, "change a fee budget"],
  [/^Require every passkey/, "require passkey verification"],
  [/^Give the symbol/, "name a token"],
  [/^Give the name "(\\.|[^"\\])*" to the payee/, "name a payee"],
];

export function headlineOf(account: Account, payload: Payload): string {
  switch (payload.kind) {
    case "settings":
      return changesIn(payload.inWords(account));
    case "message":
      return "Sign a message";
    case "near":
      return "Run a NEAR transaction";
    default:
      return paymentsIn(account, payload);
  }
}

export const iconOf = ({ kind }: Payload): IconName =>
  kind === "settings" ? "settings" : kind === "message" ? "signing" : "pay";

function paymentsIn(account: Account, payload: Payload): string {
  const payments = payload.paymentsFor(account);
  const [first] = payments;
  if (!first || !payload.onlyPays(account)) {
    return "Run a Solana transaction";
  }
  const total = inAList(totalsOf(payments).map((each) => inUnits(account, each)));
  if (payments.length > 1) {
    return `Pay ${total} in ${counted(payments.length, "payment")}`;
  }
  const name = first.wallet && payeeName(account, first.wallet);
  return `Pay ${total} to ${name ?? shortened(first.wallet ?? first.destination)}`;
}

function changesIn(lines: readonly string[]): string {
  const found = CHANGES.filter(([start]) => lines.some((line) => start.test(line)));
  const changes = [...signerChangesIn(lines), ...found.map(([, what]) => what)];
  return asSentence(inAList(changes) || "change the address book");
}

function signerChangesIn(lines: readonly string[]): string[] {
  const starting = (start: string) => lines.filter((line) => line.startsWith(start));
  const [added, removed] = [starting("Add the signer "), starting("Remove the signer ")];
  // Each counts once, or removing one signer twice would make room for a stranger.
  const returning = [...new Set(removed)].filter((line) =>
    added.some((each) => each.startsWith(`${line.replace("Remove", "Add")},`)),
  ).length;
  if (returning > 0 && returning === added.length && returning === removed.length) {
    return ["change permissions"];
  }
  if (added.length === 1 && removed.length === 1) {
    return ["replace a signer"];
  }
  const said = (verb: string, { length }: readonly string[]) =>
    length === 0 ? [] : [`${verb} ${length === 1 ? "a signer" : counted(length, "signer")}`];
  return [...said("add", added), ...said("remove", removed)];
}
