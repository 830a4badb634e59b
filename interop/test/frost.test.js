import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { flipped, fromHex, sha256 } from "./support/bytes.js";
import { startDriver } from "./support/frost-java.js";
import { NobleParticipant, nobleSplit } from "./support/frost-noble.js";
import { NEEDS_JAVA } from "./support/tools.js";

const message = sha256("a message").toString("hex");

// Pairs that sort differently as text, as signed bytes and as little-endian bytes.
const PAIRS = [
  [2, 10],
  [127, 128],
  [1, 256],
];
const GROUPS = [
  ...PAIRS.flatMap((ids) => [ids, ids.toReversed()]).map((ids) => ({ threshold: 2, ids })),
  { threshold: 3, ids: [65535, 256, 3, 511, 257] },
];

/** Has each participant take a step, and labels what it sends with its id. */
async function fromEach(participants, step) {
  const sent = [];
  for (const participant of participants) {
    sent.push({ id: participant.id, ...(await step(participant)) });
  }
  return sent;
}

async function bothRounds(signers) {
  const commitments = await fromEach(signers, (signer) => signer.commit());
  const shares = await fromEach(signers, async (signer) => ({
    share: await signer.sign({ message, commitments }),
  }));
  return { message, commitments, shares };
}

describe("FROST groups that mix Quorate and @noble/curves", NEEDS_JAVA, () => {
  let java;
  before(async () => {
    java = await startDriver();
  });
  after(() => java?.stop());

  /** Alternates between the two, starting with Java. */
  const mixed = (ids) =>
    ids.map((id, index) => (index % 2 ? new NobleParticipant(id) : java.participant(id)));

  async function dealt(split, group) {
    const keys = await split(group);
    const members = mixed(group.ids);
    await fromEach(members, (member) =>
      member.adopt({ ...group, ...keys.find(({ id }) => id === member.id) }),
    );
    return { members, key: keys[0].commitment[0] };
  }

  async function generated(group) {
    const members = mixed(group.ids);
    const others = (sent, { id }) => sent.filter((each) => each.id !== id);
    const broadcasts = await fromEach(members, (member) => member.broadcast(group));
    const deals = await fromEach(members, async (member) => ({
      to: await member.deal({ from: others(broadcasts, member) }),
    }));
    const results = await fromEach(members, async (member) => {
      const from = others(deals, member).map(({ id, to }) => ({ id, share: to[member.id] }));
      return { commitment: await member.finish({ from }) };
    });
    for (const { commitment } of results) {
      assert.deepEqual(commitment, results[0].commitment);
    }
    return { members, key: results[0].commitment[0] };
  }

  const keygens = {
    "Quorate's dealer": (group) => dealt((each) => java.call("split", each), group),
    "@noble's dealer": (group) => dealt(nobleSplit, group),
    "a mixed DKG": generated,
  };

  for (const [name, keygen] of Object.entries(keygens)) {
    for (const group of GROUPS) {
      it(`${group.threshold} of ${group.ids} from ${name} satisfy the JDK`, async () => {
        const { members, key } = await keygen(group);
        for (const signers of [members.slice(-group.threshold), members.toReversed()]) {
          const rounds = await bothRounds(signers);

          const signature = await members[0].aggregate(rounds);

          assert.equal(members[1].aggregate(rounds), signature);
          assert.equal(await java.call("verify", { key, message, signature }), true);
          assert.equal(await java.call("verify", { key, message: "00", signature }), false);
        }
      });
    }
  }

  it("names a @noble signer whose share was changed", async () => {
    const { members } = await generated({ threshold: 2, ids: [1, 256] });
    const rounds = await bothRounds(members);
    rounds.shares[1].share = flipped(fromHex(rounds.shares[1].share), 0).toString("hex");

    await assert.rejects(members[0].aggregate(rounds), /participant 256 /);
  });
});
