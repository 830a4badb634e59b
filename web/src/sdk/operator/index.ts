export type { AuditFilters, AuditPage, AuditRow, AuditVerification } from "./audit.js";
export type { Bundle, Outcome } from "./bundle.js";
export { OperatorClient, type OperatorOptions } from "./client.js";
export type { Cosigner, Fleet } from "./fleet.js";
export type { MintBlock, MintQuorum, MintStatus, MintToken, MintTotals } from "./mint.js";
export type {
  Commitment,
  Epoch,
  EpochSummary,
  Market,
  Rotation,
  Sequences,
  SignerSet,
} from "./oracle.js";
