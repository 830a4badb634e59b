// FROST participants that are played by @noble/curves, speaking the Java driver's messages.
import { ed25519, ed25519_FROST as frost } from "@noble/curves/ed25519.js";
import { bytesToHex as hex, hexToBytes } from "@noble/curves/utils.js";

const identifier = frost.Identifier.fromNumber;

export function nobleSplit({ threshold, ids }) {
  const dealt = frost.trustedDealer({ min: threshold, max: ids.length }, ids.map(identifier));
  const commitment = dealt.public.commitments.map(hex);
  return ids.map((id) => ({
    id,
    commitment,
    share: hex(dealt.secretShares[identifier(id)].signingShare),
  }));
}

/** A dealer's commitment, evaluated at one identifier. */
const verifyingShare = (commitment, id) =>
  commitment
    .map((point) => ed25519.Point.fromHex(point))
    .reduceRight((sum, point) => sum.multiply(BigInt(id)).add(point))
    .toBytes();

const commitmentList = (commitments) =>
  commitments.map(({ id, hiding, binding }) => ({
    identifier: identifier(id),
    hiding: hexToBytes(hiding),
    binding: hexToBytes(binding),
  }));

export class NobleParticipant {
  #dkg;
  #broadcasts;
  #key;
  #nonces;

  constructor(id) {
    this.id = id;
  }

  adopt({ share, commitment, ids }) {
    const shares = ids.map((id) => [identifier(id), verifyingShare(commitment, id)]);
    this.#key = {
      secret: { identifier: identifier(this.id), signingShare: hexToBytes(share) },
      public: {
        signers: { min: commitment.length, max: ids.length },
        commitments: commitment.map(hexToBytes),
        verifyingShares: Object.fromEntries(shares),
      },
    };
    frost.validateSecret(this.#key.secret, this.#key.public);
  }

  broadcast({ threshold, ids }) {
    const round = frost.DKG.round1(identifier(this.id), { min: threshold, max: ids.length });
    this.#dkg = round.secret;
    const { commitment, proofOfKnowledge } = round.public;
    return { commitment: commitment.map(hex), proof: hex(proofOfKnowledge) };
  }

  deal({ from }) {
    this.#broadcasts = from.map(({ id, commitment, proof }) => ({
      identifier: identifier(id),
      commitment: commitment.map(hexToBytes),
      proofOfKnowledge: hexToBytes(proof),
    }));
    const shares = frost.DKG.round2(this.#dkg, this.#broadcasts);
    return Object.fromEntries(from.map(({ id }) => [id, hex(shares[identifier(id)].signingShare)]));
  }

  finish({ from }) {
    const shares = from.map(({ id, share }) => ({
      identifier: identifier(id),
      signingShare: hexToBytes(share),
    }));
    this.#key = frost.DKG.round3(this.#dkg, this.#broadcasts, shares);
    return this.#key.public.commitments.map(hex);
  }

  commit() {
    const { nonces, commitments } = frost.commit(this.#key.secret);
    this.#nonces = nonces;
    return { hiding: hex(commitments.hiding), binding: hex(commitments.binding) };
  }

  sign({ message, commitments }) {
    const { secret, public: group } = this.#key;
    return hex(
      frost.signShare(
        secret,
        group,
        this.#nonces,
        commitmentList(commitments),
        hexToBytes(message),
      ),
    );
  }

  aggregate({ message, commitments, shares }) {
    const byId = Object.fromEntries(
      shares.map(({ id, share }) => [identifier(id), hexToBytes(share)]),
    );
    return hex(
      frost.aggregate(this.#key.public, commitmentList(commitments), hexToBytes(message), byId),
    );
  }
}
