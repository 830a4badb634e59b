// Each action twice: as the SDK takes it, and as @near-js builds it.
import { KeyPair } from "@near-js/crypto";
import {
  GlobalContractDeployMode,
  GlobalContractIdentifier,
  actionCreators as near,
} from "@near-js/transactions";
import { base58 } from "@scure/base";
import { sha256 } from "./bytes.js";

const ED = KeyPair.fromRandom("ed25519").getPublicKey();
const SECP = KeyPair.fromRandom("secp256k1").getPublicKey();
const CODE = Uint8Array.of(0, 97, 115, 109, 255);
const CODE_HASH = sha256(CODE);
const MAX_U128 = 2n ** 128n - 1n;
const ARGS = '{"text":"grüß 🙂"}';

const pair = (action_type, fields, theirs) => ({ ours: { action_type, ...fields }, theirs });

const call = (args, bytes) =>
  pair(
    "FunctionCall",
    { method_name: "post", args, gas: 30_000_000_000_000, deposit: "1" },
    near.functionCall("post", bytes, 30_000_000_000_000n, 1n),
  );

const addKey = (key, access_key, theirs) =>
  pair("AddKey", { public_key: key.toString(), access_key }, near.addKey(key, theirs));

const limited = (more) => ({
  permission: { FunctionCall: { receiver_id: "app.testnet", method_names: [], ...more } },
});

const deployGlobal = (deploy_mode) =>
  pair(
    "DeployGlobalContract",
    { code: CODE, deploy_mode },
    near.deployGlobalContract(CODE, new GlobalContractDeployMode({ [deploy_mode]: {} })),
  );

const useGlobal = (fields, identifier) =>
  pair(
    "UseGlobalContract",
    fields,
    near.useGlobalContract(new GlobalContractIdentifier(identifier)),
  );

export const TRANSFER = pair("Transfer", { deposit: MAX_U128 }, near.transfer(MAX_U128));

/** Every type but SignedDelegate, in every spelling. */
export const ACTIONS = [
  pair("CreateAccount", {}, near.createAccount()),
  pair("DeployContract", { code: Buffer.from(CODE).toString("base64") }, near.deployContract(CODE)),
  pair("DeployContract", { code: [...CODE] }, near.deployContract(CODE)),
  call(ARGS, Buffer.from(ARGS)),
  call(CODE, CODE),
  TRANSFER,
  pair("Stake", { stake: "7", public_key: ED.toString() }, near.stake(7n, ED)),
  addKey(ED, { permission: "FullAccess" }, near.fullAccessKey()),
  addKey(SECP, '{"nonce": 0, "permission": {"FullAccess": {}}}', near.fullAccessKey()),
  addKey(ED, limited({}), near.functionCallAccessKey("app.testnet", [])),
  addKey(
    ED,
    limited({ allowance: "250", method_names: ["a", "b"] }),
    near.functionCallAccessKey("app.testnet", ["a", "b"], 250n),
  ),
  pair("DeleteKey", { public_key: SECP.toString() }, near.deleteKey(SECP)),
  deployGlobal("CodeHash"),
  deployGlobal("AccountId"),
  useGlobal({ account_id: "lib.testnet" }, { AccountId: "lib.testnet" }),
  useGlobal({ code_hash: base58.encode(CODE_HASH) }, { CodeHash: CODE_HASH }),
  pair("DeleteAccount", { beneficiary_id: "bob.testnet" }, near.deleteAccount("bob.testnet")),
];
