package dev.quorate.bench.internal;

import static java.util.Objects.requireNonNull;

import dev.quorate.core.crypto.Bytes32;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.frost.Dealer;
import dev.quorate.core.frost.Dkg;
import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.frost.KeyShare;
import dev.quorate.core.frost.NonceCommitments;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.core.frost.SecretScalar;
import dev.quorate.core.frost.SharingCommitment;
import dev.quorate.core.frost.SignatureShare;
import dev.quorate.core.frost.SigningNonces;
import dev.quorate.core.frost.SigningRound;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Every participant's work, one after another. Each decodes all that it receives. */
@State(Scope.Thread)
public class FrostBenchmark {
  private static final Message MESSAGE = Bytes32.ZERO::toBytes;

  /** Threshold/participants. */
  @Param({"2/2", "7/10", "67/100"})
  public String shape = "2/2";

  private final SecureRandom random = new SecureRandom();
  private Set<ParticipantId> everyone = Set.of();
  private List<KeyShare> signers = List.of();

  @Setup
  public void deal() {
    String[] numbers = shape.split("/", -1);
    int threshold = Integer.parseInt(numbers[0]);
    everyone =
        IntStream.rangeClosed(1, Integer.parseInt(numbers[1]))
            .mapToObj(ParticipantId::new)
            .collect(Collectors.toSet());
    signers =
        Dealer.split(SecretScalar.random(random), threshold, everyone, random).values().stream()
            .limit(threshold)
            .toList();
  }

  /** Both rounds. The first signer aggregates, which verifies the signature. */
  @Benchmark
  public Ed25519Signature sign() {
    Map<ParticipantId, SigningNonces> nonces = new HashMap<>();
    signers.forEach(each -> nonces.put(each.id(), SigningNonces.generate(each.share(), random)));

    KeyShare aggregator = signers.get(0);
    SharingCommitment key = aggregator.commitment();
    Map<ParticipantId, SigningRound> rounds = new HashMap<>();
    Map<ParticipantId, SignatureShare> shares = new HashMap<>();
    for (KeyShare signer : signers) {
      ParticipantId self = signer.id();
      Map<ParticipantId, NonceCommitments> seen = new HashMap<>();
      nonces.forEach(
          (id, made) ->
              seen.put(id, id.equals(self) ? made.commitments() : receive(made.commitments())));
      SigningRound round = new SigningRound(key.groupKey(), MESSAGE, seen);
      SignatureShare share = round.sign(self, signer.share(), requireNonNull(nonces.get(self)));
      rounds.put(self, round);
      shares.put(
          self, self.equals(aggregator.id()) ? share : SignatureShare.fromBytes(share.toBytes()));
    }
    return requireNonNull(rounds.get(aggregator.id())).aggregate(shares, key::verifyingShare);
  }

  /** A whole DKG. */
  @Benchmark
  public List<KeyShare> generateKey() {
    Map<ParticipantId, Dkg> parties = new HashMap<>();
    everyone.forEach(id -> parties.put(id, Dkg.start(id, signers.size(), everyone, random)));

    Map<ParticipantId, Map<ParticipantId, SecretScalar>> dealt = new HashMap<>();
    parties.forEach(
        (self, party) ->
            dealt.put(
                self, party.deal(fromOthers(self, parties, other -> receive(other.broadcast())))));

    List<KeyShare> shares = new ArrayList<>();
    parties.forEach(
        (self, party) ->
            shares.add(
                party.finish(
                    fromOthers(
                        self,
                        dealt,
                        sent ->
                            SecretScalar.fromBytes(requireNonNull(sent.get(self)).toBytes())))));
    return shares;
  }

  private static <S, T> Map<ParticipantId, T> fromOthers(
      ParticipantId self, Map<ParticipantId, S> senders, Function<S, T> received) {
    return senders.entrySet().stream()
        .filter(sender -> !sender.getKey().equals(self))
        .collect(Collectors.toMap(Map.Entry::getKey, sender -> received.apply(sender.getValue())));
  }

  private static NonceCommitments receive(NonceCommitments sent) {
    return new NonceCommitments(receive(sent.hiding()), receive(sent.binding()));
  }

  private static Dkg.Broadcast receive(Dkg.Broadcast sent) {
    return new Dkg.Broadcast(
        new SharingCommitment(
            sent.commitment().coefficients().stream().map(FrostBenchmark::receive).toList()),
        Ed25519Signature.fromBytes(sent.proof().toBytes()));
  }

  private static GroupElement receive(GroupElement sent) {
    return GroupElement.fromBytes(sent.toBytes());
  }
}
