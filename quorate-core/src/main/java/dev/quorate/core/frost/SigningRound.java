package dev.quorate.core.frost;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.crypto.internal.Scalar;
import dev.quorate.core.internal.ByteWriter;
import dev.quorate.core.internal.Checks;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Round two for one message and one list of commitments (RFC 9591 sections 4.4 to 5.4). Each signer
 * builds its own from what it was sent, and so recomputes all that it signs.
 */
public final class SigningRound {
  private final GroupElement groupKey;
  private final byte[] message;
  private final Map<ParticipantId, NonceCommitments> commitments;
  private final byte[] bindingPrefix;
  private final Map<ParticipantId, Point> commitmentShares = new HashMap<>();
  private final Point groupCommitment;
  private final Scalar challenge;

  /**
   * One of the cosigners that together act as a single participant.
   *
   * @param signingSet must be fixed before the nonces are made, because no binding factor covers it
   */
  public record Cosigner(
      ParticipantId participant, ParticipantId id, Set<ParticipantId> signingSet) {
    public Cosigner {
      signingSet = Set.copyOf(signingSet);
    }
  }

  public SigningRound(
      GroupElement groupKey, Message message, Map<ParticipantId, NonceCommitments> commitments) {
    Checks.inRange("the number of signers", commitments.size(), 1, ParticipantId.MAX_PARTICIPANTS);
    this.groupKey = groupKey;
    this.message = message.signedBytes().clone();
    this.commitments = new TreeMap<>();
    this.commitments.putAll(commitments);

    ByteWriter list = new ByteWriter();
    this.commitments.forEach(
        (id, pair) ->
            list.bytes(id.scalar().toBytes())
                .bytes(pair.hiding().toBytes())
                .bytes(pair.binding().toBytes()));
    this.bindingPrefix =
        new ByteWriter()
            .bytes(groupKey.toBytes())
            .bytes(Suite.messageHash(this.message))
            .bytes(Suite.commitmentsHash(list.toBytes()))
            .toBytes();
    this.commitments.forEach((id, pair) -> commitmentShares.put(id, bound(id, pair)));
    this.groupCommitment =
        new GroupElement(commitmentShares.values().stream().reduce(Point.IDENTITY, Point::plus))
            .point;
    this.challenge = Suite.challenge(groupCommitment, groupKey.point, this.message);
  }

  /** Spends the nonces, even when it refuses. */
  public SignatureShare sign(ParticipantId id, SecretScalar share, SigningNonces nonces) {
    try (nonces) {
      if (!nonces.commitments().equals(commitments.get(id))) {
        throw new Refusal(
            ErrorCode.INVALID_SHARE,
            "the list does not hold participant " + id + "'s own commitments");
      }
      return respond(id, weightOf(id), share, nonces);
    }
  }

  /** A cosigner's part of its participant's share. The parts add up to it. Spends the nonces. */
  public SignatureShare sign(Cosigner cosigner, SecretScalar share, SigningNonces nonces) {
    try (nonces) {
      return respond(cosigner.participant(), weightOf(cosigner), share, nonces);
    }
  }

  /** Refuses a bad share, naming the participant. */
  public void verifyShare(ParticipantId id, GroupElement verifyingShare, SignatureShare share) {
    Scalar weight = weightOf(id);
    requireValid(id, requireNonNull(commitmentShares.get(id)), weight, verifyingShare, share);
  }

  /** Refuses a bad part, naming the cosigner. */
  public void verifyShare(
      Cosigner cosigner, NonceCommitments own, GroupElement verifyingShare, SignatureShare part) {
    requireValid(
        cosigner.id(),
        bound(cosigner.participant(), own),
        weightOf(cosigner),
        verifyingShare,
        part);
  }

  /**
   * Returns a signature that has been verified, or refuses and names the first signer at fault.
   *
   * @param verifyingShares consulted only if the signature is bad
   */
  public Ed25519Signature aggregate(
      Map<ParticipantId, SignatureShare> shares,
      Function<ParticipantId, GroupElement> verifyingShares) {
    if (!shares.keySet().equals(commitments.keySet())) {
      throw Refusal.invalid(
          "there must be one share from each of the signers " + commitments.keySet());
    }
    Ed25519Signature signature =
        Suite.signature(groupCommitment, SignatureShare.sum(shares.values()).value);
    if (groupKey.toPublicKey().hasSigned(() -> message, signature)) {
      return signature;
    }
    new TreeMap<>(shares).forEach((id, share) -> verifyShare(id, verifyingShares.apply(id), share));
    throw new Refusal(
        ErrorCode.QUORUM_NOT_MET,
        "every share is valid, but the signers are too few for this key, or hold shares of"
            + " another");
  }

  /** Public, and exposed so that test vectors can be checked. */
  public byte[] bindingFactorInput(ParticipantId id) {
    return new ByteWriter().bytes(bindingPrefix).bytes(id.scalar().toBytes()).toBytes();
  }

  public byte[] bindingFactor(ParticipantId id) {
    return factorOf(id).toBytes();
  }

  private Scalar factorOf(ParticipantId id) {
    return Suite.bindingFactor(bindingFactorInput(id));
  }

  private Point bound(ParticipantId id, NonceCommitments pair) {
    return pair.hiding().point.plus(pair.binding().point.times(factorOf(id)));
  }

  private Scalar weightOf(ParticipantId id) {
    return challenge.times(Lagrange.atZero(id, commitments.keySet()));
  }

  private Scalar weightOf(Cosigner cosigner) {
    return weightOf(cosigner.participant())
        .times(Lagrange.atZero(cosigner.id(), cosigner.signingSet()));
  }

  private SignatureShare respond(
      ParticipantId id, Scalar weight, SecretScalar share, SigningNonces nonces) {
    return new SignatureShare(nonces.take(factorOf(id)).plus(weight.times(share.value())));
  }

  private static void requireValid(
      ParticipantId blamed,
      Point commitment,
      Scalar weight,
      GroupElement verifyingShare,
      SignatureShare share) {
    if (!Point.baseTimes(share.value).equals(commitment.plus(verifyingShare.point.times(weight)))) {
      throw blamed.blame(ErrorCode.INVALID_SHARE, "sent a signature share that does not verify");
    }
  }
}
