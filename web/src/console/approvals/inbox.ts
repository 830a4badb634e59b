// What waits in every account. The frame keeps it fresh, so that it is noticed on any page.
import { createContext } from "preact";
import { useContext, useEffect } from "preact/hooks";
import type { Account } from "../../sdk/index.js";
import { setWaitingCount } from "../title.js";
import { offers, type Visit } from "../visit.js";
import { type Loaded, useLoad } from "../work.js";
import { type Desk, loadAccounts, loadDesk } from "./desk.js";
import { waitsForMe } from "./moves.js";
import { type Proposal, waitingIn } from "./proposals.js";

export interface Inbox {
  readonly desk: Desk;
  readonly accounts: readonly Account[];
  readonly mine: readonly Proposal[];
  readonly others: readonly Proposal[];
}

export const readsAccounts = (visit: Visit) =>
  offers(visit, "accounts") &&
  visit.me.markets.some((scope) => scope === "*" || scope.startsWith("vault:"));

export const InboxContext = createContext<Loaded<Inbox | undefined>>({
  value: undefined,
  error: undefined,
  reload() {},
});

export const useInbox = () => useContext(InboxContext);

export function useFreshInbox(visit: Visit): Loaded<Inbox | undefined> {
  const inbox = useLoad(() => load(visit), [visit.token], { whileHidden: true });
  const count = inbox.value?.mine.length ?? 0;
  useEffect(() => {
    setWaitingCount(count);
    return () => setWaitingCount(0);
  }, [count]);
  return inbox;
}

async function load(visit: Visit): Promise<Inbox | undefined> {
  if (!readsAccounts(visit)) {
    return undefined;
  }
  const [desk, accounts] = await Promise.all([loadDesk(visit), loadAccounts(visit)]);
  const waiting = (await Promise.all(accounts.map((each) => waitingIn(visit, each)))).flat();
  const mine = waiting.filter((each) => waitsForMe(desk, each));
  return { desk, accounts, mine, others: waiting.filter((each) => !mine.includes(each)) };
}
