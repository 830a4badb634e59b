// Reading an account's transactions, with a batch and its parts as one.
import type { Account, AccountTransaction } from "../../sdk/index.js";
import type { Visit } from "../visit.js";
import { accountsOf, type Scope, scopesOf } from "./desk.js";
import { isUnderWay } from "./outcome.js";

export interface Proposal {
  readonly scope: Scope;
  readonly transaction: AccountTransaction;
  /** Of a batch that has been executed, in their order. */
  readonly parts: readonly AccountTransaction[];
}

const PAGE_SIZE = 25;

/** For each log-in and consensus key, the index at and below which nothing can wait any more. */
const settledUpTo = new WeakMap<Visit, Map<string, bigint>>();

export const isOpen = ({ status }: AccountTransaction) =>
  ["CREATED", "DRAFT", "ACTIVE", "APPROVED"].includes(status);

export const isStale = ({ scope, transaction }: Proposal) =>
  transaction.index <= scope.consensus.stale_index;

/** Whether somebody can still act on it, or on a part of it that expired. */
export const isWaiting = (proposal: Proposal) =>
  !isStale(proposal) && [proposal.transaction, ...proposal.parts].some(isOpen);

/** Whether reading it again could show nothing new. */
export const isSettled = (visit: Visit, proposal: Proposal) =>
  !isWaiting(proposal) &&
  ![proposal.transaction, ...proposal.parts].some((each) => isUnderWay(visit, each));

export const keyOf = ({ scope, transaction }: Proposal) =>
  `${scope.consensus.key}/${transaction.index}`;

export const numberOf = ({ account, policyId }: Scope, index: bigint) =>
  `${account.name}${policyId === 0 ? "" : `, policy ${policyId}`} #${index}`;

/** Newest first. A batch's parts have the indexes after its own, so they are met before it. */
async function* proposalsOf(visit: Visit, scope: Scope, above = 0n): AsyncGenerator<Proposal> {
  const { account, policyId, consensus } = scope;
  const parts: AccountTransaction[] = [];
  let upTo = consensus.transaction_index;
  while (upTo > above) {
    const limit = Math.min(PAGE_SIZE, Number(upTo - above));
    const page = await accountsOf(visit).transactions(account.name, { policyId, upTo, limit });
    const wanted = page.filter(({ index }) => index > above && index <= upTo);
    for (const transaction of wanted) {
      if (transaction.part_of === undefined) {
        yield { scope, transaction, parts: parts.splice(0) };
      } else {
        parts.unshift(transaction);
      }
    }
    upTo = (wanted.at(-1)?.index ?? 0n) - 1n;
  }
}

/** Newest first, of the account and of all its policies together. */
export async function* historyOf(visit: Visit, account: Account): AsyncGenerator<Proposal> {
  const readers = scopesOf(account).map((scope) => proposalsOf(visit, scope));
  const next = async (at: number): Promise<Proposal | undefined> =>
    (await readers[at]?.next())?.value;
  const heads = await Promise.all(readers.map((_, at) => next(at)));
  while (heads.some(Boolean)) {
    const times = heads.map((head) => (head ? (timeOf(head) ?? 0) : -1));
    const newest = times.indexOf(Math.max(...times));
    yield heads[newest] as Proposal;
    heads[newest] = await next(newest);
  }
}

/** When it was proposed or, for a record from before that was kept, approved. */
export const timeOf = ({ transaction }: Proposal) =>
  transaction.created_at ?? (transaction.approved_at || undefined);

/** All that waits in an account and its policies, however old. Newest first in each. */
export async function waitingIn(visit: Visit, account: Account): Promise<Proposal[]> {
  const floors = settledUpTo.get(visit) ?? new Map<string, bigint>();
  settledUpTo.set(visit, floors);
  const read = async (scope: Scope) => {
    const { key, stale_index, transaction_index } = scope.consensus;
    const floor = floors.get(key) ?? 0n;
    const unsettled: Proposal[] = [];
    for await (const each of proposalsOf(visit, scope, floor > stale_index ? floor : stale_index)) {
      if (!isSettled(visit, each)) {
        unsettled.push(each);
      }
    }
    const oldest = unsettled.at(-1)?.transaction.index;
    floors.set(key, oldest === undefined ? transaction_index : oldest - 1n);
    return unsettled.filter(isWaiting);
  };
  return (await Promise.all(scopesOf(account).map(read))).flat();
}
