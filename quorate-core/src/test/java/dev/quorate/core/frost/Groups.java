package dev.quorate.core.frost;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.internal.Hex;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Plays every participant of a group, with repeatable randomness. */
final class Groups {
  static final Message MESSAGE = () -> "pay bob".getBytes(UTF_8);
  static final BigInteger ORDER =
      BigInteger.TWO.pow(252).add(new BigInteger("27742317777372353535851937790883648493"));

  final SecureRandom random;

  /** Both rounds, as far as the shares. */
  record Signing(SigningRound round, Map<ParticipantId, SignatureShare> answers) {}

  Groups(long seed) {
    try {
      random = SecureRandom.getInstance("SHA1PRNG");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
    random.setSeed(Long.toString(seed).getBytes(UTF_8));
  }

  static ParticipantId id(int value) {
    return new ParticipantId(value);
  }

  static Set<ParticipantId> ids(int... values) {
    return Arrays.stream(values)
        .mapToObj(Groups::id)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  static <T> Map<ParticipantId, T> each(
      Collection<ParticipantId> ids, Function<ParticipantId, T> value) {
    Map<ParticipantId, T> values = new LinkedHashMap<>();
    ids.forEach(id -> values.put(id, value.apply(id)));
    return values;
  }

  static <T> Map<ParticipantId, T> fromOthers(
      ParticipantId self, Set<ParticipantId> all, Function<ParticipantId, T> value) {
    return each(all.stream().filter(id -> !id.equals(self)).toList(), value);
  }

  static byte[] littleEndian(BigInteger value) {
    return org.bouncycastle.util.Arrays.reverse(
        org.bouncycastle.util.BigIntegers.asUnsignedByteArray(32, value));
  }

  static String hex(SecretScalar scalar) {
    return scalar.toBytes().expose(Hex::encode);
  }

  static boolean jdkAccepts(GroupElement key, Ed25519Signature signature) {
    try {
      Signature jdk = Signature.getInstance("Ed25519");
      jdk.initVerify(
          KeyFactory.getInstance("Ed25519")
              .generatePublic(
                  new X509EncodedKeySpec(Hex.decode("302a300506032b6570032100" + key))));
      jdk.update(MESSAGE.signedBytes());
      return jdk.verify(signature.toBytes());
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  Set<ParticipantId> anyIds(int count) {
    return ids(random.ints(1, 65_536).distinct().limit(count).toArray());
  }

  Map<ParticipantId, KeyShare> pick(int count, Map<ParticipantId, KeyShare> shares) {
    List<ParticipantId> shuffled = new ArrayList<>(shares.keySet());
    Collections.shuffle(shuffled, random);
    return each(shuffled.subList(0, count), shares::get);
  }

  Map<ParticipantId, KeyShare> deal(int threshold, Set<ParticipantId> ids) {
    return Dealer.split(SecretScalar.random(random), threshold, ids, random);
  }

  Map<ParticipantId, Dkg> startDkg(int threshold, Set<ParticipantId> ids) {
    return each(ids, id -> Dkg.start(id, threshold, ids, random));
  }

  Map<ParticipantId, Refresh> startRefresh(Map<ParticipantId, KeyShare> old) {
    return each(old.keySet(), id -> Refresh.start(old.get(id), old.keySet(), random));
  }

  Map<ParticipantId, KeyShare> dkg(int threshold, Set<ParticipantId> ids) {
    Map<ParticipantId, Dkg> parties = startDkg(threshold, ids);
    var inboxes = exchange(parties, Dkg::broadcast, Dkg::deal);
    return each(ids, id -> parties.get(id).finish(inboxes.get(id)));
  }

  Map<ParticipantId, KeyShare> refresh(Map<ParticipantId, KeyShare> old) {
    Map<ParticipantId, Refresh> parties = startRefresh(old);
    var inboxes = exchange(parties, Refresh::broadcast, Refresh::deal);
    return each(old.keySet(), id -> parties.get(id).finish(inboxes.get(id)));
  }

  /** Delivers the broadcasts, and returns the private shares by receiver and then by sender. */
  static <P, B> Map<ParticipantId, Map<ParticipantId, SecretScalar>> exchange(
      Map<ParticipantId, P> parties,
      Function<P, B> broadcast,
      BiFunction<P, Map<ParticipantId, B>, Map<ParticipantId, SecretScalar>> deal) {
    Set<ParticipantId> ids = parties.keySet();
    var sent =
        each(
            ids,
            id ->
                deal.apply(
                    parties.get(id),
                    fromOthers(id, ids, other -> broadcast.apply(parties.get(other)))));
    return each(ids, id -> fromOthers(id, ids, sender -> sent.get(sender).get(id)));
  }

  /** What each helper sends to the participant that lost its share. */
  List<SecretScalar> repairSums(ParticipantId lost, Map<ParticipantId, KeyShare> helpers) {
    var pieces =
        helpers.values().stream()
            .map(own -> Repair.split(own, helpers.keySet(), lost, random))
            .toList();
    return helpers.keySet().stream()
        .map(helper -> Repair.combine(pieces.stream().map(split -> split.get(helper)).toList()))
        .toList();
  }

  Map<ParticipantId, SigningNonces> commit(Map<ParticipantId, KeyShare> signers) {
    return each(signers.keySet(), id -> SigningNonces.generate(signers.get(id).share(), random));
  }

  static SigningRound round(GroupElement key, Map<ParticipantId, SigningNonces> nonces) {
    return new SigningRound(
        key, MESSAGE, each(nonces.keySet(), id -> nonces.get(id).commitments()));
  }

  static GroupElement keyOf(Map<ParticipantId, KeyShare> shares) {
    return shares.values().iterator().next().commitment().groupKey();
  }

  Signing answer(Map<ParticipantId, KeyShare> signers) {
    Map<ParticipantId, SigningNonces> nonces = commit(signers);
    SigningRound round = round(keyOf(signers), nonces);
    return new Signing(
        round,
        each(signers.keySet(), id -> round.sign(id, signers.get(id).share(), nonces.get(id))));
  }

  Ed25519Signature sign(Map<ParticipantId, KeyShare> signers) {
    Signing signing = answer(signers);
    return signing
        .round()
        .aggregate(signing.answers(), id -> signers.get(id).share().publicElement());
  }
}
