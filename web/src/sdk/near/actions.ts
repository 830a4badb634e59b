// NEAR's actions in the relayer's JSON form, and their Borsh encodings. Indexes are nearcore's.
import { base64 } from "@scure/base";
import {
  bytes,
  type Integer,
  malformed,
  option,
  string,
  struct,
  u8,
  u64,
  u128,
  unsigned,
  variant,
  vector,
} from "./borsh.js";
import { hash, publicKey, signature } from "./keys.js";

type Bytes = Uint8Array | readonly number[];

export interface AccessKey {
  nonce?: Integer;
  permission:
    | "FullAccess"
    | { FullAccess: Record<string, never> }
    | { FunctionCall: { allowance?: Integer; receiver_id: string; method_names: string[] } };
}

/** As text, `code` is Base64 and `args` is sent as UTF-8; as an object, as compact JSON. */
export type Action =
  | { action_type: "CreateAccount" }
  | { action_type: "DeployContract"; code: string | Bytes }
  | {
      action_type: "FunctionCall";
      method_name: string;
      args: string | Bytes | { readonly [name: string]: unknown };
      gas: Integer;
      deposit: Integer;
    }
  | { action_type: "Transfer"; deposit: Integer }
  | { action_type: "Stake"; stake: Integer; public_key: string }
  | { action_type: "AddKey"; public_key: string; access_key: AccessKey | string }
  | { action_type: "DeleteKey"; public_key: string }
  | { action_type: "DeleteAccount"; beneficiary_id: string }
  | { action_type: "SignedDelegate"; delegate_action: Delegate; signature: string }
  | {
      action_type: "DeployGlobalContract";
      code: string | Bytes;
      deploy_mode: "CodeHash" | "AccountId";
    }
  | { action_type: "UseGlobalContract"; account_id: string; code_hash?: never }
  | { action_type: "UseGlobalContract"; code_hash: string; account_id?: never };

export interface Delegate {
  senderId: string;
  receiverId: string;
  actions: readonly Action[];
  nonce: Integer;
  maxBlockHeight: Integer;
  publicKey: string;
}

export function encodeAction(action: Action): Uint8Array {
  switch (action.action_type) {
    case "CreateAccount":
      return variant(0);
    case "DeployContract":
      return variant(1, code(action.code));
    case "FunctionCall":
      return variant(
        2,
        string(action.method_name),
        callArguments(action.args),
        u64(action.gas),
        u128(action.deposit),
      );
    case "Transfer":
      return variant(3, u128(action.deposit));
    case "Stake":
      return variant(4, u128(action.stake), publicKey(action.public_key));
    case "AddKey":
      return variant(5, publicKey(action.public_key), accessKey(action.access_key));
    case "DeleteKey":
      return variant(6, publicKey(action.public_key));
    case "DeleteAccount":
      return variant(7, string(action.beneficiary_id));
    case "SignedDelegate":
      return variant(8, encodeDelegate(action.delegate_action), signature(action.signature));
    case "DeployGlobalContract":
      return variant(9, code(action.code), deployMode(action.deploy_mode));
    case "UseGlobalContract":
      return variant(10, globalContract(action.code_hash, action.account_id));
    default:
      throw malformed(`unknown action_type ${(action as Action).action_type}`);
  }
}

export function encodeDelegate(delegate: Delegate): Uint8Array {
  if (delegate.actions.some((action) => action.action_type === "SignedDelegate")) {
    throw malformed("a delegate cannot hold a SignedDelegate");
  }
  return struct(
    string(delegate.senderId),
    string(delegate.receiverId),
    vector(delegate.actions, encodeAction),
    u64(delegate.nonce),
    u64(delegate.maxBlockHeight),
    publicKey(delegate.publicKey),
  );
}

const byteList = (list: Bytes) => bytes(Uint8Array.from(list, (byte) => Number(unsigned(byte, 8))));

function callArguments(args: string | Bytes | object): Uint8Array {
  if (Array.isArray(args) || args instanceof Uint8Array) {
    return byteList(args);
  }
  if (typeof args === "string") {
    return string(args);
  }
  // JSON.stringify would write null, a Map or a buffer as something else, without a word.
  if (Object.prototype.toString.call(args) !== "[object Object]") {
    throw malformed("args must be an object, text or bytes");
  }
  return string(
    JSON.stringify(args, (_, value) => (typeof value === "bigint" ? `${value}` : value)),
  );
}

const code = (value: string | Bytes) =>
  typeof value === "string" ? bytes(base64.decode(value)) : byteList(value);

function accessKey(value: AccessKey | string): Uint8Array {
  const key: AccessKey = typeof value === "string" ? JSON.parse(value) : value;
  return struct(u64(key.nonce ?? 0), permission(key.permission));
}

function permission(value: AccessKey["permission"]): Uint8Array {
  if (typeof value === "object" && "FunctionCall" in value && Object.keys(value).length === 1) {
    const { allowance, receiver_id, method_names } = value.FunctionCall;
    return variant(0, option(allowance, u128), string(receiver_id), vector(method_names, string));
  }
  // Full access is never the fallback: it has to be the one thing that is asked for.
  if (value === "FullAccess" || JSON.stringify(value) === '{"FullAccess":{}}') {
    return variant(1);
  }
  throw malformed("a permission is either FullAccess or FunctionCall");
}

function deployMode(mode: string): Uint8Array {
  const index = ["CodeHash", "AccountId"].indexOf(mode);
  if (index < 0) {
    throw malformed("deploy_mode is either CodeHash or AccountId");
  }
  return u8(index);
}

function globalContract(codeHash?: string, accountId?: string): Uint8Array {
  if (codeHash !== undefined && accountId === undefined) {
    return variant(0, hash(codeHash));
  }
  if (accountId !== undefined && codeHash === undefined) {
    return variant(1, string(accountId));
  }
  throw malformed("UseGlobalContract takes either account_id or code_hash");
}
