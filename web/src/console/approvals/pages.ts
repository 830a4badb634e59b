import { Accounts } from "../accounts/accounts.js";
import type { PageEntry } from "../visit.js";
import { readsAccounts } from "./inbox.js";
import { Overview } from "./overview.js";
import { People } from "./people.js";

export const APPROVAL_PAGES: readonly PageEntry[] = [
  { name: "approvals", title: "Overview", View: Overview, isFor: readsAccounts },
  { name: "accounts", title: "Accounts", View: Accounts, isFor: readsAccounts },
  { name: "people", title: "People", View: People, isFor: () => true },
];
