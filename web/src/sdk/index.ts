export { baseUnits } from "./account/amount.js";
export type { Balance, Preview } from "./account/balances.js";
export { type BookEntry, KNOWN_TOKENS } from "./account/book.js";
export type { Payment } from "./account/call.js";
export {
  AccountClient,
  type AccountDefinition,
  type AccountOptions,
  type OperationResult,
} from "./account/client.js";
export { newAccountWarnings } from "./account/consequences.js";
export type { Draft, DraftRequest } from "./account/drafts.js";
export type { ExecutionReport } from "./account/execution.js";
export { printedKey } from "./account/key-words.js";
export { symbolOf } from "./account/names.js";
export { type Operation, operationDigest } from "./account/operation.js";
export { createPasskeySigner, type Passkey, passkeyProver } from "./account/passkey.js";
export { Payload, type PayloadFile } from "./account/payload.js";
export type { PinStorage } from "./account/pins.js";
export {
  keyProver,
  type Prover,
  type SolanaWallet,
  solanaWalletProver,
  type Wallet,
  walletProver,
  walletSigner,
} from "./account/provers.js";
export { AccountRequest, type RequestOptions } from "./account/request.js";
export type { PolicyTerms, SettingsAction } from "./account/settings.js";
export { policyInWords } from "./account/settings-words.js";
export { type AccountSigner, canonicalKey, ethereumAddress } from "./account/signer.js";
export { memoStep, type SolanaStep } from "./account/solana.js";
export type { Account, AccountTransaction, Consensus, Execution, Member } from "./account/state.js";
export { durationInWords, fromBaseUnits, isWarning } from "./account/words.js";
export { type ErrorCode, QuorateError } from "./errors.js";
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
export * from "./operator/index.js";
export type { OwnKey } from "./people/challenge.js";
export { type Grant, type Identity, PeopleClient, type Person } from "./people/client.js";
export {
  type DirectoryEntry,
  ownerOf,
  type PendingInvitation,
  type PersonKey,
  type Preset,
  peopleWithSeveralVotes,
  type Standing,
} from "./people/directory.js";
export { ThresholdClient, type ThresholdOptions } from "./threshold/client.js";
export type { KeyRecord } from "./threshold/key.js";
export type { Session, SessionOptions } from "./threshold/session.js";
export type { Signer } from "./threshold/signer.js";
export * from "./wallets/index.js";
