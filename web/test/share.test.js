import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { describe, it } from "node:test";
import { ED25519_TORSION_SUBGROUP, ed25519 } from "@noble/curves/ed25519.js";
import { ClientShare } from "../dist/sdk/threshold/client-share.js";
import { aggregate, groupOf } from "../dist/sdk/threshold/group.js";

const SCOPE = { accountId: "alice.testnet", rpId: "example.com" };

function party(id) {
  const share = new ClientShare(randomBytes(32), SCOPE);
  return { id, verifyingShare: share.verifyingShare(), share };
}

/** Round one between two shares. `swapped` is the same package from the other side. */
function committed(clientId = 1, relayerId = 2) {
  const [client, relayer] = [party(clientId), party(relayerId)];
  const [ours, theirs] = [client, relayer].map((each) => each.share.commit(each));
  const digest = randomBytes(32);
  return {
    client: client.share,
    relayer: relayer.share,
    signing: { group: groupOf(client, relayer), digest, client: ours, relayer: theirs },
    swapped: { group: groupOf(relayer, client), digest, client: theirs, relayer: ours },
  };
}

describe("a client share", () => {
  it("wipes its seed", () => {
    const seed = randomBytes(32);
    new ClientShare(seed, SCOPE);
    assert.deepEqual(seed, Buffer.alloc(32));
  });

  it("makes Ed25519 signatures under any two participant ids", () => {
    for (const ids of ["1 2", "10 2", "256 1", "127 65535"]) {
      const { client, relayer, signing, swapped } = committed(...ids.split(" ").map(Number));
      const signature = aggregate(signing, client.sign(signing), relayer.sign(swapped));
      assert.ok(ed25519.verify(signature, signing.digest, signing.group.publicKey), ids);
    }
  });

  const spenders = {
    "a signature": (share, signing) => share.sign(signing),
    "being discarded": (share, signing) => share.discard(signing.client),
    "a failed signature": (share, signing) =>
      assert.throws(() => share.sign({ ...signing, relayer: {} })),
  };
  for (const [event, spend] of Object.entries(spenders)) {
    it(`does not use nonces again after ${event}`, () => {
      const { client, signing } = committed();
      spend(client, signing);
      assert.throws(() => client.sign(signing), /spent/);
    });
  }
});

describe("a group", () => {
  const { Point } = ed25519;

  it("refuses small-order, mixed-order, non-canonical and short points, naming the sender", () => {
    const torsion = ED25519_TORSION_SUBGROUP.map((hex) => Point.fromHex(hex));
    const shifted = torsion.filter((point) => !point.is0()).map((point) => point.add(Point.BASE));
    const bad = [...torsion, ...shifted].map((point) => point.toBytes());
    bad.push(Buffer.from(`ee${"ff".repeat(30)}7f`, "hex"), Point.BASE.toBytes().subarray(1));

    for (const verifyingShare of bad) {
      assert.throws(() => groupOf(party(1), { id: 2, verifyingShare }), {
        code: "invalid_key",
        facts: { culprit: 2 },
      });
    }
  });

  it("refuses shares that cancel", () => {
    const client = party(1);
    const verifyingShare = Point.fromBytes(client.verifyingShare).double().toBytes();
    assert.throws(() => groupOf(client, { id: 2, verifyingShare }), { code: "invalid_key" });
  });

  it("refuses ids that are equal or out of range", () => {
    for (const id of [0, 1, 65536]) {
      assert.throws(() => groupOf(party(1), party(id)), { code: "invalid_key" });
    }
  });
});
