// The same steps as FrostBenchmark. Arguments: warm-up rounds, rounds, milliseconds a round.
// Prints the mean microseconds of a signature in each round, as a JSON list.
import { ed25519_FROST as frost } from "@noble/curves/ed25519.js";

const [warmUp, rounds, roundMs] = process.argv.slice(2).map(Number);
const message = new Uint8Array(32).fill(7);
const { public: group, secretShares } = frost.trustedDealer({ min: 2, max: 2 });
const signers = Object.values(secretShares);

// This library takes and gives bytes, so each call decodes what it receives.
function sign() {
  const made = signers.map((signer) => frost.commit(signer));
  const commitments = made.map((each) => each.commitments);
  const shares = signers.map((signer, i) => [
    signer.identifier,
    frost.signShare(signer, group, made[i].nonces, commitments, message),
  ]);
  // This verifies the signature too.
  return frost.aggregate(group, commitments, message, Object.fromEntries(shares));
}

const means = [];
for (let round = 0; round < warmUp + rounds; round++) {
  const start = performance.now();
  let signatures = 0;
  while (performance.now() - start < roundMs) {
    sign();
    signatures++;
  }
  means.push(((performance.now() - start) * 1000) / signatures);
}
console.log(JSON.stringify(means.slice(warmUp)));
