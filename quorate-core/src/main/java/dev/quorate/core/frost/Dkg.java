package dev.quorate.core.frost;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.internal.Point;
import dev.quorate.core.crypto.internal.Scalar;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One participant's side of key generation with no dealer: Pedersen's, with proofs of knowledge.
 *
 * <p>Security: before the key is used, the participants must confirm that they all saw the same
 * broadcasts. Nothing in a proof names the run, so the channel must keep runs apart.
 */
public final class Dkg {
  private final ParticipantId self;
  private final Exchange<Broadcast> exchange;
  private final Broadcast own;

  /**
   * What each participant sends to all the others.
   *
   * @param proof of knowledge of the constant term; without it the last to speak could choose the
   *     key
   */
  public record Broadcast(SharingCommitment commitment, Ed25519Signature proof) {
    /** Refuses, naming the sender. */
    public void verify(ParticipantId sender, int threshold) {
      if (commitment.threshold() != threshold) {
        throw sender.blame(
            ErrorCode.INVALID_SHARE,
            "committed to a threshold of " + commitment.threshold() + ", not " + threshold);
      }
      if (!proves(sender)) {
        throw sender.blame(
            ErrorCode.INVALID_PROOF, "sent a proof of knowledge that does not verify");
      }
    }

    private boolean proves(ParticipantId sender) {
      byte[] bytes = proof.toBytes();
      Point constantTerm = commitment.groupKey().point;
      try {
        Point nonce = Point.decode(Arrays.copyOf(bytes, Point.LENGTH));
        Scalar response = Scalar.decode(Arrays.copyOfRange(bytes, Point.LENGTH, bytes.length));
        return Point.baseTimes(response)
            .equals(
                nonce.plus(constantTerm.times(Suite.dkgChallenge(sender, constantTerm, nonce))));
      } catch (Refusal malformed) {
        return false;
      }
    }
  }

  Dkg(
      ParticipantId self,
      Set<ParticipantId> participants,
      Polynomial polynomial,
      SecureRandom random) {
    this.self = self;
    this.exchange = new Exchange<>(self, participants, polynomial);
    SharingCommitment commitment = new SharingCommitment(polynomial.commitmentsFrom(0));
    Scalar secret = polynomial.coefficients().get(0);
    Scalar nonce = Suite.nonce(secret, random);
    Point nonceCommitment = Point.baseTimes(nonce);
    Scalar challenge = Suite.dkgChallenge(self, commitment.groupKey().point, nonceCommitment);
    this.own =
        new Broadcast(
            commitment, Suite.signature(nonceCommitment, nonce.plus(challenge.times(secret))));
  }

  public static Dkg start(
      ParticipantId self, int threshold, Set<ParticipantId> participants, SecureRandom random) {
    Polynomial.requireThreshold(threshold, participants.size());
    return new Dkg(
        self, participants, Polynomial.random(Scalar.random(random), threshold, random), random);
  }

  /**
   * The key that these broadcasts, one from every participant, add up to. Anyone can work it out.
   */
  public static SharingCommitment combine(Collection<Broadcast> all) {
    List<List<GroupElement>> commitments =
        all.stream().map(each -> each.commitment().coefficients()).toList();
    if (commitments.stream().map(List::size).distinct().count() != 1) {
      throw Refusal.invalid("the broadcasts must all have one threshold");
    }
    return new SharingCommitment(SharingCommitment.sum(commitments, commitments.get(0).size()));
  }

  /** Step 1. */
  public Broadcast broadcast() {
    return own;
  }

  /**
   * Step 2: checks the others' broadcasts, and returns the share to send each of them in private.
   */
  public synchronized Map<ParticipantId, SecretScalar> deal(
      Map<ParticipantId, Broadcast> fromOthers) {
    return exchange.deal(
        own,
        fromOthers,
        (sender, broadcast) -> broadcast.verify(sender, own.commitment().threshold()));
  }

  /** Step 3: checks the shares that the others sent, naming the sender of a bad one. */
  public synchronized KeyShare finish(Map<ParticipantId, SecretScalar> fromOthers) {
    Scalar share =
        exchange.collect(
            fromOthers,
            broadcast -> Polynomial.evaluate(broadcast.commitment().coefficients(), self));
    return new KeyShare(self, new SecretScalar(share), combine(exchange.broadcasts()));
  }
}
