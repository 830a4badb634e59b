import { has, offers, type PageEntry, type Visit } from "../visit.js";
import { Audit } from "./audit.js";
import { FleetAndKeys, seesFleet } from "./fleet.js";
import { Minting } from "./minting.js";
import { Oracle } from "./oracle.js";
import { TrySigning } from "./try-signing.js";

/** Someone who was invited only to accounts has no use for markets, tokens and keys. */
const operates = ({ me }: Visit) => me.markets.some((scope) => !scope.startsWith("vault:"));

export const OPERATION_PAGES: readonly PageEntry[] = [
  {
    name: "oracle",
    title: "Oracle",
    View: Oracle,
    isFor: (visit) => offers(visit, "ledger") && operates(visit),
  },
  {
    name: "minting",
    title: "Minting",
    View: Minting,
    isFor: (visit) => offers(visit, "mint") && operates(visit),
  },
  {
    name: "fleet",
    title: "Fleet and keys",
    View: FleetAndKeys,
    isFor: (visit) => seesFleet(visit) || (offers(visit, "agent") && operates(visit)),
  },
  {
    name: "signing",
    title: "Try signing",
    View: TrySigning,
    isFor: (visit) => offers(visit, "relayer") && has(visit, "application"),
  },
  { name: "audit", title: "Audit", View: Audit, isFor: (visit) => has(visit, "auditor") },
];
