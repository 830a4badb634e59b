// An audit row as a sentence whose subject is its caller. The row itself is what the log proves.
import type { AuditRow } from "../../sdk/index.js";
import { scopeInWords } from "../approvals/standing.js";

/** What was done and, after "tried to", what was refused. `%` stands for the row's scope. */
type Verb = readonly [did: string, toDo: string, object: string];

const VERBS: Readonly<Record<string, Verb>> = {
  "account.create": ["created", "create", "%"],
  "account.execution": ["fetched", "fetch", "what the vault of % signed"],
  "account.follow_up": ["followed up", "follow up", "a payment"],
  "account.operate": ["sent", "send", "a signed request to %"],
  "account.proofs": ["had the signers' proofs recorded", "have proofs recorded", "for %"],
  "account.restore": ["marked", "mark", "open payments as possibly paid, after a restore"],
  "account.warnings": ["checked", "check", "whether a transaction of % repeats a payment"],
  "audit.search": ["searched", "search", "the audit log"],
  "audit.verify": ["verified", "verify", "the audit log"],
  "caller.add": ["added", "add", "a caller"],
  "caller.revoke": ["revoked", "revoke", "a caller"],
  "epoch.commit": ["committed to", "commit to", "an update of %"],
  "epoch.finalize": ["finalized", "finalize", "an epoch of %"],
  "epoch.open": ["opened", "open", "an epoch of %"],
  "epoch.reveal": ["revealed", "reveal", "an update of %"],
  "fleet.generate": ["had the fleet make", "have the fleet make", "a key"],
  "fleet.refresh": ["refreshed", "refresh", "the fleet's shares"],
  "fleet.repair": ["repaired", "repair", "a cosigner's share"],
  "key.adopt": ["adopted", "adopt", "a key"],
  "key.disable": ["disabled", "disable", "a key"],
  "key.generate": ["made", "make", "a key"],
  "key.import": ["imported", "import", "a key"],
  "key.revoke": ["revoked", "revoke", "a key"],
  "market.activate": ["activated", "activate", "%"],
  "market.archive": ["archived", "archive", "%"],
  "market.cancel_rotation": ["cancelled", "cancel", "the rotation of %"],
  "market.create": ["created", "create", "%"],
  "market.deprecate": ["deprecated", "deprecate", "%"],
  "market.pause": ["paused", "pause", "%"],
  "market.resume": ["resumed", "resume", "%"],
  "market.rotate": ["scheduled", "schedule", "another signer set for %"],
  "market.set_rules": ["changed", "change", "the rules of %"],
  "mint.config_tx": ["submitted", "submit", "new mint configs for %"],
  "mint.load_tokens": ["loaded", "load", "a tokens file"],
  "mint.tx": ["submitted", "submit", "a mint of %"],
  "mint.upgrade": ["raised", "raise", "the block version"],
  "people.invite": ["invited", "invite", "someone"],
  "people.join": ["joined", "join", "by an invitation"],
  "people.join_with_key": ["joined", "join", "by an invitation"],
  "people.link_wallet": ["linked", "link", "a wallet"],
  "people.log_in": ["logged in", "log in", ""],
  "people.log_in_with_wallet": ["logged in", "log in", "with a wallet"],
  "people.log_out": ["logged out", "log out", ""],
  "people.offer": ["opened", "open", "an invitation"],
  "people.revoke": ["revoked", "revoke", "a person"],
  "people.unlink_wallet": ["unlinked", "unlink", "a wallet"],
  "people.withdraw": ["withdrew", "withdraw", "an invitation"],
  "set.amend": ["scheduled", "schedule", "an amendment of a signer set"],
  "set.cancel_amendment": ["cancelled", "cancel", "the amendment of a signer set"],
  "set.create": ["created", "create", "a signer set"],
  "set.deprecate": ["deprecated", "deprecate", "a signer set"],
  "set.emergency_rotate": ["replaced", "replace", "a signer set in an emergency"],
  "set.raise_floor": ["raised", "raise", "the sequence floor of a signer set"],
  sign: ["got", "get", "an update of % signed"],
  "store.create": ["created", "create", "the store"],
  "store.reserve": ["reserved", "reserve", "sequence numbers with the witness"],
  "store.restore": ["restored", "restore", "the store from a backup"],
  "store.skip_reserved": ["skipped", "skip", "sequence numbers that may have been used"],
  "threshold.revoke_sessions": ["ended", "end", "a wallet's signing sessions"],
  "threshold.token": ["issued", "issue", "a token for a wallet's passkey"],
};

/** A caller only carries a signer's proof, so these say what it sent, and not that it voted. */
const OPERATIONS: Readonly<Record<string, string>> = {
  activate: "opened the vote on",
  approve_and_execute: "sent an approval of",
  create_proposal: "opened the vote on",
  create_transaction: "stored",
  execute: "sent the order to execute",
  propose: "proposed",
  sync: "sent a quorum's approval of",
  "vote APPROVE": "sent an approval of",
  "vote CANCEL": "sent a vote to cancel",
  "vote REJECT": "sent a rejection of",
};

const STATUSES: Readonly<Record<string, string>> = {
  APPROVED: ", which is now approved",
  CANCELLED: ", which is now cancelled",
  EXECUTED: ", which is now executed",
  REJECTED: ", which is now rejected",
};

/** As the server writes the detail of an accepted operation. */
const OPERATION =
  /^(?:\[1\/\d+] )?(?:by session key, )?(\w+(?: [A-Z]+)?), policy (\d+)(?:, now (\w+))?(?:: (.*))?/s;

/** As the server writes what became of an execution. */
const OUTCOME = /^(?:\w{64,}|the unsigned execution) is ([A-Z]+)(?:: (.*))?$/s;

/** Details that are records for programs, and no help in a list. */
const RAW = /^(\[\d+\/\d+] )?[{[]|[0-9a-f]{64}|^none$/;

/** What follows the caller's name, and a second line where the row has more to say in words. */
export function inSentences(row: AuditRow): { sentence: string; more: string | undefined } {
  const { action, result, detail = "" } = row;
  const scope = row.market_id === undefined ? "something unnamed" : scopeInWords(row.market_id);
  const [, state, reason] = OUTCOME.exec(detail) ?? [];
  if (result === "success" && action.startsWith("account.") && state) {
    const sentence = `recorded transaction ${row.sequence} of ${scope} as ${state.toLowerCase()}`;
    return { sentence, more: reason };
  }
  if (result === "success" && action === "account.operate") {
    return operationIn(row, scope);
  }
  const [did, toDo, object] = entry(VERBS, action) ?? ["called", "call", unlisted(row)];
  const verb = result === "success" ? did : `tried to ${toDo}`;
  const sentence = `${verb} ${object.replace("%", () => scope)}`.trim();
  const said = result === "success" ? detail : detail.split(" | ")[0];
  return { sentence, more: (result === "success" && RAW.test(detail) ? "" : said) || numbers(row) };
}

function operationIn({ detail = "", sequence }: AuditRow, scope: string) {
  const [, type = "", policy = "0", status = "", words] = OPERATION.exec(detail) ?? [];
  const place = policy === "0" ? scope : `policy ${policy} of ${scope}`;
  const verb = entry(OPERATIONS, type);
  if (verb) {
    const outcome = entry(STATUSES, status) ?? "";
    return { sentence: `${verb} transaction ${sequence} of ${place}${outcome}`, more: words };
  }
  if (detail.startsWith("vault signature")) {
    return { sentence: `had the vault of ${scope} sign transaction ${sequence}`, more: undefined };
  }
  return {
    sentence: `sent a signed request to ${place}`,
    more: type.replaceAll("_", " ") || detail,
  };
}

const unlisted = ({ action, market_id }: AuditRow) =>
  market_id === undefined ? action : `${action} for %`;

const numbers = ({ action, epoch_id, signer_set_id, sequence }: AuditRow) =>
  Object.entries({
    epoch: epoch_id,
    "signer set": signer_set_id,
    [action.startsWith("account.") ? "transaction" : "sequence"]: sequence,
  })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} ${value}`)
    .join(", ") || undefined;

const entry = <T>(table: Readonly<Record<string, T>>, name: string) =>
  Object.hasOwn(table, name) ? table[name] : undefined;
