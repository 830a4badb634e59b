// A threshold key: the record that an application keeps, and the checked form that the SDK uses.
import { QuorateError } from "../errors.js";
import { Json } from "../json.js";
import { unsigned } from "../near/borsh.js";
import { ed25519Text } from "../near/keys.js";
import { type Group, groupOf, type Party } from "./group.js";
import { b64u, type Scope } from "./transcripts.js";

const CLIENT_DERIVATION = "prf_first_v1";

/** Plain JSON that holds no secret. The Java SDK reads and writes the same record. */
export interface KeyRecord {
  version: 1;
  nearAccountId: string;
  rpId: string;
  credentialId: string;
  epoch: string;
  groupPublicKey: string;
  participants: {
    id: number;
    role: "client" | "relayer";
    relayerUrl?: string;
    relayerKeyId?: string;
    verifyingShareB64u: string;
    shareDerivation: string;
  }[];
}

export interface Key extends Scope {
  readonly credentialId: string;
  readonly epoch: bigint;
  readonly group: Group;
  /** Recomputed from the shares. It is also the `relayerKeyId`. */
  readonly publicKey: string;
}

export function toRecord(key: Key, relayerUrl: string, relayerDerivation: string): KeyRecord {
  const { client, relayer } = key.group;
  const participants: KeyRecord["participants"] = [
    {
      id: client.id,
      role: "client",
      verifyingShareB64u: b64u(client.verifyingShare),
      shareDerivation: CLIENT_DERIVATION,
    },
    {
      id: relayer.id,
      role: "relayer",
      relayerUrl,
      relayerKeyId: key.publicKey,
      verifyingShareB64u: b64u(relayer.verifyingShare),
      shareDerivation: relayerDerivation,
    },
  ];
  return {
    version: 1,
    nearAccountId: key.accountId,
    rpId: key.rpId,
    credentialId: key.credentialId,
    epoch: String(key.epoch),
    groupPublicKey: key.publicKey,
    participants: participants.sort((a, b) => a.id - b.id),
  };
}

/** A record has been in storage, so its points are checked and its key recomputed on every use. */
export function fromRecord(record: KeyRecord): Key {
  const json = new Json(record, "the key record");
  if (json.get("version").integer() !== 1) {
    throw new QuorateError("invalid_key", "the key record's version is not 1");
  }
  const participants = json.get("participants").sized(2);
  const client = withRole(participants, "client");
  const relayer = withRole(participants, "relayer");
  if (client.get("shareDerivation").text() !== CLIENT_DERIVATION) {
    throw new QuorateError("invalid_key", "the key's client share is not from a passkey");
  }
  const group = groupOf(party(client), party(relayer));
  return {
    accountId: json.get("nearAccountId").text(),
    rpId: json.get("rpId").text(),
    credentialId: b64u(json.get("credentialId").b64u()),
    epoch: unsigned(json.get("epoch").text(), 64),
    group,
    publicKey: confirmedKey(group, json.get("groupPublicKey"), relayer.get("relayerKeyId")),
  };
}

/** The group's key as text, provided that every claim about it agrees. */
export function confirmedKey(group: Group, ...claims: Json[]): string {
  const publicKey = ed25519Text(group.publicKey);
  if (claims.some((claim) => claim.text() !== publicKey)) {
    throw new QuorateError("invalid_key", "the stated key is not the one that the shares make");
  }
  return publicKey;
}

/** The two fields by which a request names a key. */
export const keyFields = (key: Key) => ({
  relayerKeyId: key.publicKey,
  clientVerifyingShareB64u: b64u(key.group.client.verifyingShare),
});

function withRole(participants: Json, role: string): Json {
  const found = [0, 1].map((i) => participants.get(i)).find((p) => p.get("role").text() === role);
  if (!found) {
    throw new QuorateError("invalid_key", `the key record has no ${role}`);
  }
  return found;
}

const party = (json: Json): Party => ({
  id: json.get("id").integer(),
  verifyingShare: json.get("verifyingShareB64u").b64u(),
});
