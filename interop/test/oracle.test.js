import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { after, before, describe, it } from "node:test";
import { ed25519 } from "@noble/curves/ed25519.js";
import { getAddressDecoder, getAddressEncoder, getProgramDerivedAddress } from "@solana/kit";
import { flipped, fromHex, sha256, u32, u64 } from "./support/bytes.js";
import { bundleHash, message, signedFields } from "./support/oracle-format.js";
import { quorate, startDevServer } from "./support/quorate.js";
import { errorOf } from "./support/svm.js";

const PROGRAM = getAddressDecoder().decode(sha256("an oracle program"));
const PRECOMPILE = "Ed25519SigVerify111111111111111111111111111";
const THIS_INSTRUCTION = 0xffff;
// Solana's PrecompileError.
const INVALID_PUBLIC_KEY = 0;
const INVALID_SIGNATURE = 2;

const ITEMS = [
  {
    outcome_id: "UP",
    p: 0.62,
    ci_low: 0.55,
    ci_high: 0.7,
    risk_score: 1200,
    quality_flags: 0x80000001,
    model_id: "trend",
    model_version: "1.2",
    explanations: [
      { kind: "note", text: "volume rose" },
      { kind: "doc", text: "method" },
    ],
    features_hash: "ab".repeat(32),
  },
  { outcome_id: "DOWN", p: 0.38 },
];

const verifies = ({ pubkey, sig }, bytes) =>
  ed25519.verify(fromHex(sig), bytes, fromHex(pubkey), { zip215: false });

/** Where each signature's three parts lie, as a program that inspects the instruction finds them. */
function offsetsIn(data) {
  return Array.from({ length: data[0] }, (_, index) => {
    const field = (position) => data.readUInt16LE(2 + 14 * index + 2 * position);
    return {
      signature: field(0),
      key: field(2),
      message: field(4),
      messageSize: field(5),
      instructions: [1, 3, 6].map(field),
    };
  });
}

describe("the oracle", () => {
  let server;
  let pubkeys;

  before(async () => {
    server = await startDevServer();
    ({ pubkeys } = await server.call("/v1/signer-sets/1"));
  });

  after(() => server?.stop());

  it("signs a request whose epoch fills 64 bits, as noble-curves verifies", async () => {
    const request = {
      market_id: "ETH_USD",
      epoch_id: "18446744073709551615",
      bundle_hash: "5a".repeat(32),
      signer_set_id: 1,
    };
    const { sequence, signatures } = await server.call("/v1/sign", request);

    const valid = signatures.filter((each) => verifies(each, message({ ...request, sequence })));
    assert.deepEqual(
      valid.map((each) => each.pubkey),
      pubkeys.toSorted(),
    );
  });

  for (const { threshold, set, market } of [
    { threshold: 2, set: "2", market: "SOL_USD" },
    { threshold: 3, set: "4294967295", market: "LONGER_THAN_A_SEED_".padEnd(64, "X") },
  ]) {
    describe(`an update with ${threshold} signatures`, () => {
      let file;
      let update;
      let fields;
      let instruction;

      before(async () => {
        await server.run("set", "create", set, `--threshold=${threshold}`, `--key=${pubkeys}`);
        await server.run(
          "market",
          "create",
          market,
          `--set=${set}`,
          "--epoch-window=1m",
          "--activate",
        );
        const content = server.file(`content-${set}.json`);
        file = server.file(`update-${set}.json`);
        await writeFile(
          content,
          JSON.stringify({ items: ITEMS.map((item) => ({ market_id: market, ...item })) }),
        );
        await server.run("publish", content, "--out", file);

        update = JSON.parse(await readFile(file, "utf8"));
        fields = signedFields(update);
        const emitted = await quorate("solana", "instruction", file);
        instruction = {
          programAddress: emitted.program_id,
          accounts: emitted.accounts,
          data: Buffer.from(emitted.data_base64, "base64"),
        };
      });

      it("states the hash of the content that was given, sorted by outcome", () => {
        const items = ITEMS.toReversed().map((item, i) => ({
          ...update.content.items[i],
          ...item,
        }));
        assert.equal(update.bundle_hash, bundleHash({ ...update.content, items }).toString("hex"));
      });

      it("is signed by enough of the set, as noble-curves verifies", () => {
        const signers = update.signatures.filter(
          (each) => pubkeys.includes(each.pubkey) && verifies(each, message(fields)),
        );
        assert.equal(new Set(signers.map((each) => each.pubkey)).size, threshold);
      });

      it("does not verify for another market", () => {
        assert.ok(
          !update.signatures.some((each) =>
            verifies(each, message({ ...fields, market_id: "BTC_USD" })),
          ),
        );
      });

      it("gives an instruction that holds its keys, signatures and message", () => {
        const hexAt = (offset, size) => instruction.data.toString("hex", offset, offset + size);

        assert.equal(instruction.programAddress, PRECOMPILE);
        assert.deepEqual(
          offsetsIn(instruction.data).map((at) => [
            hexAt(at.key, 32),
            hexAt(at.signature, 64),
            hexAt(at.message, at.messageSize),
            at.instructions,
          ]),
          update.signatures.map(({ pubkey, sig }) => [
            pubkey,
            sig,
            message(fields).toString("hex"),
            Array(3).fill(THIS_INSTRUCTION),
          ]),
        );
      });

      it("is accepted by Solana's runtime", async () => {
        assert.equal(await errorOf(instruction), null);
      });

      for (const [part, codes] of [
        ["message", [INVALID_SIGNATURE]],
        ["signature", [INVALID_SIGNATURE]],
        ["key", [INVALID_SIGNATURE, INVALID_PUBLIC_KEY]],
      ]) {
        it(`is refused by Solana's runtime once any ${part} is changed`, async () => {
          for (const at of offsetsIn(instruction.data)) {
            const error = await errorOf({
              ...instruction,
              data: flipped(instruction.data, at[part]),
            });
            assert.ok(codes.includes(error?.err().code), `the runtime answered ${error}`);
          }
        });
      }

      it("has the addresses and bumps that Solana's library derives", async () => {
        const expected = [];
        async function derive(name, ...seeds) {
          const [address, bump] = await getProgramDerivedAddress({
            programAddress: PROGRAM,
            seeds,
          });
          expected.push({ name, address, bump });
          return getAddressEncoder().encode(address);
        }
        await derive("config", "protocol");
        await derive("signer_set", "signer_set", u32(set));
        const marketAddress = await derive("market", "market", sha256(market));
        const epoch = await derive("epoch", "epoch", marketAddress, u64(fields.epoch_id));
        await derive("commit", "commit", epoch);
        await derive("keyed_commit", "commit", epoch, u64(fields.sequence));
        await derive("reveal", "reveal", epoch, fromHex(fields.bundle_hash));
        await derive("final", "final", epoch);

        const { addresses } = await quorate("solana", "addresses", file, "--program-id", PROGRAM);
        assert.deepEqual(addresses, expected);
      });
    });
  }
});
