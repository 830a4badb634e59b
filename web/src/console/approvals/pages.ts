import { offers, type PageEntry, type Visit } from "../visit.js";
import { Accounts } from "./accounts.js";
import { Approvals } from "./approvals.js";
import { People } from "./people.js";

const readsAccounts = (visit: Visit) =>
  offers(visit, "accounts") &&
  visit.me.markets.some((market) => market === "*" || market.startsWith("vault:"));

export const APPROVAL_PAGES: readonly PageEntry[] = [
  { name: "approvals", title: "Approvals", View: Approvals, isFor: readsAccounts },
  { name: "accounts", title: "Accounts", View: Accounts, isFor: readsAccounts },
  { name: "people", title: "People", View: People, isFor: () => true },
];
