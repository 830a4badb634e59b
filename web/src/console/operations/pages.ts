import { has, offers, type PageEntry } from "../visit.js";
import { Audit } from "./audit.js";
import { FleetAndKeys, seesFleet } from "./fleet.js";
import { Minting } from "./minting.js";
import { Oracle } from "./oracle.js";
import { TrySigning } from "./try-signing.js";

export const OPERATION_PAGES: readonly PageEntry[] = [
  { name: "oracle", title: "Oracle", View: Oracle, isFor: (visit) => offers(visit, "ledger") },
  { name: "minting", title: "Minting", View: Minting, isFor: (visit) => offers(visit, "mint") },
  {
    name: "fleet",
    title: "Fleet and keys",
    View: FleetAndKeys,
    isFor: (visit) => seesFleet(visit) || offers(visit, "agent"),
  },
  {
    name: "signing",
    title: "Try signing",
    View: TrySigning,
    isFor: (visit) => offers(visit, "relayer") && has(visit, "application"),
  },
  { name: "audit", title: "Audit", View: Audit, isFor: (visit) => has(visit, "auditor") },
];
