export { ERROR_CODES, type ErrorCode, QuorateError } from "./errors.js";
export type { AccessKey, Action, Delegate } from "./near/actions.js";
export type { Integer } from "./near/borsh.js";
export type {
  Batch,
  DelegateRequest,
  Message,
  SignedDelegate,
  SignedMessage,
  SignedTransaction,
  Transaction,
} from "./near/payloads.js";
export { ThresholdClient, type ThresholdOptions } from "./threshold/client.js";
export type { KeyRecord } from "./threshold/key.js";
export type { Session, SessionOptions } from "./threshold/session.js";
export type { Signer } from "./threshold/signer.js";
