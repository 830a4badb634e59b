package dev.quorate.core.frost;

import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static dev.quorate.core.frost.Groups.MESSAGE;
import static dev.quorate.core.frost.Groups.each;
import static dev.quorate.core.frost.Groups.id;
import static dev.quorate.core.frost.Groups.ids;
import static dev.quorate.core.frost.Groups.jdkAccepts;
import static dev.quorate.core.frost.Groups.keyOf;
import static dev.quorate.core.frost.Groups.littleEndian;
import static dev.quorate.core.frost.Groups.round;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Refusal;
import dev.quorate.core.internal.Hex;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigningRoundTest {
  private final Groups groups = new Groups(2);
  private final Map<ParticipantId, KeyShare> shares = groups.deal(2, ids(1, 2));
  private final SecretScalar share = shares.get(id(1)).share();
  private final Map<ParticipantId, SigningNonces> nonces = groups.commit(shares);
  private final SigningRound round = round(keyOf(shares), nonces);

  @Test
  void noncesThatSignedOrWereClosedNeverSignAgain() {
    round.sign(id(1), share, nonces.get(id(1)));
    nonces.get(id(2)).close();

    nonces.forEach(
        (id, spent) ->
            assertRefused(
                ErrorCode.INVALID_STATE, () -> round.sign(id, shares.get(id).share(), spent)));
  }

  @Test
  void aListWithoutTheSignersOwnCommitmentsIsRefusedAndSpendsTheNonces() {
    SigningRound other = round(keyOf(shares), groups.commit(shares));

    assertRefused(ErrorCode.INVALID_SHARE, () -> other.sign(id(1), share, nonces.get(id(1))));
    assertRefused(ErrorCode.INVALID_STATE, () -> round.sign(id(1), share, nonces.get(id(1))));
  }

  @Test
  void ofThreadsThatRaceForOneNonceExactlyOneSigns() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      for (int attempt = 0; attempt < 100; attempt++) {
        var fresh = groups.commit(shares);
        SigningRound contested = round(keyOf(shares), fresh);
        CyclicBarrier start = new CyclicBarrier(4);
        AtomicInteger signed = new AtomicInteger();
        Callable<Integer> signer =
            () -> {
              start.await();
              try {
                contested.sign(id(1), share, fresh.get(id(1)));
                return signed.incrementAndGet();
              } catch (Refusal spent) {
                return 0;
              }
            };
        for (Future<Integer> result : threads.invokeAll(Collections.nCopies(4, signer))) {
          assertThat(result.get()).isBetween(0, 1);
        }
        assertThat(signed).hasValue(1);
      }
    } finally {
      threads.shutdownNow();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 10", "127, 128", "1, 256", "255, 256", "256, 65535"})
  void commitmentsAreHashedInOrderOfValueWhicheverComesFirst(int low, int high)
      throws GeneralSecurityException {
    var signers = groups.deal(2, ids(high, low));
    var made = groups.commit(signers);
    MessageDigest h5 = MessageDigest.getInstance("SHA-512");
    h5.update("FROST-ED25519-SHA512-v1com".getBytes(US_ASCII));
    for (int value : List.of(low, high)) {
      h5.update(littleEndian(BigInteger.valueOf(value)));
      h5.update(made.get(id(value)).commitments().hiding().toBytes());
      h5.update(made.get(id(value)).commitments().binding().toBytes());
    }
    String tail = Hex.encode(h5.digest()) + Hex.encode(littleEndian(BigInteger.valueOf(high)));

    for (Set<ParticipantId> order : List.of(ids(low, high), ids(high, low))) {
      assertThat(
              Hex.encode(
                  round(keyOf(signers), each(order, made::get)).bindingFactorInput(id(high))))
          .endsWith(tail);
    }
    assertThat(jdkAccepts(keyOf(signers), groups.sign(signers))).isTrue();
  }

  @Test
  void cosignersPartsAddUpToTheirParticipantsShareAndABadPartIsNamed() {
    var fleet =
        groups.pick(
            3, Dealer.split(shares.get(id(2)).share(), 3, ids(1, 2, 7, 300), groups.random));
    var inner = groups.commit(fleet);
    NonceCommitments sum =
        NonceCommitments.sum(inner.values().stream().map(SigningNonces::commitments).toList());
    SigningRound outer =
        new SigningRound(
            keyOf(shares), MESSAGE, Map.of(id(1), nonces.get(id(1)).commitments(), id(2), sum));
    var cosigners =
        each(fleet.keySet(), id -> new SigningRound.Cosigner(id(2), id, fleet.keySet()));
    var parts =
        each(
            fleet.keySet(),
            id -> outer.sign(cosigners.get(id), fleet.get(id).share(), inner.get(id)));
    SignatureShare whole = SignatureShare.sum(parts.values());

    outer.verifyShare(id(2), shares.get(id(2)).share().publicElement(), whole);
    var answers = Map.of(id(1), outer.sign(id(1), share, nonces.get(id(1))), id(2), whole);
    assertThat(
            jdkAccepts(
                keyOf(shares),
                outer.aggregate(answers, shares.get(id(1)).commitment()::verifyingShare)))
        .isTrue();
    cosigners.forEach(
        (id, cosigner) -> {
          NonceCommitments own = inner.get(id).commitments();
          GroupElement verifying = fleet.get(id).share().publicElement();
          outer.verifyShare(cosigner, own, verifying, parts.get(id));
          assertBlames(
              id,
              ErrorCode.INVALID_SHARE,
              () -> outer.verifyShare(cosigner, own, verifying, whole));
          assertRefused(
              ErrorCode.INVALID_STATE,
              () -> outer.sign(cosigner, fleet.get(id).share(), inner.get(id)));
        });
  }
}
