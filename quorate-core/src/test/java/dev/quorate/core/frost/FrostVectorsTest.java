package dev.quorate.core.frost;

import static dev.quorate.core.frost.Groups.each;
import static dev.quorate.core.frost.Groups.exchange;
import static dev.quorate.core.frost.Groups.hex;
import static dev.quorate.core.frost.Groups.id;
import static dev.quorate.core.frost.Groups.ids;
import static dev.quorate.core.frost.Groups.keyOf;
import static dev.quorate.core.frost.Groups.round;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.internal.Hex;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledIfEnvironmentVariable(
    named = "QUORATE_VECTORS",
    matches = ".+",
    disabledReason = "QUORATE_VECTORS does not name the folder of published vectors")
class FrostVectorsTest {
  @Test
  void theSigningVectorIsReproducedFromSharesToSignature() throws IOException {
    JsonNode file = read("vectors.json");
    JsonNode inputs = file.get("inputs");
    var shares =
        Dealer.split(
            List.of(
                scalar(inputs.get("group_secret_key")),
                scalar(inputs.at("/share_polynomial_coefficients/0"))),
            ids(1, 2, 3));
    var stated = byId(inputs.get("participant_shares"));
    assertSame(inputs.get("verifying_key_key"), keyOf(shares).toBytes());
    shares.forEach(
        (id, share) -> assertSame(stated.get(id).get("participant_share"), share.share()));

    var first = byId(file.at("/round_one_outputs/outputs"));
    var nonces = each(ids(1, 3), id -> checkedNonces(first.get(id), shares.get(id).share()));
    SigningRound round =
        new SigningRound(
            keyOf(shares),
            () -> bytes(inputs.get("message")),
            each(nonces.keySet(), id -> nonces.get(id).commitments()));
    var answers =
        each(nonces.keySet(), id -> round.sign(id, shares.get(id).share(), nonces.get(id)));
    var second = byId(file.at("/round_two_outputs/outputs"));

    answers.forEach(
        (id, answer) -> {
          assertSame(first.get(id).get("binding_factor_input"), round.bindingFactorInput(id));
          assertSame(first.get(id).get("binding_factor"), round.bindingFactor(id));
          assertSame(second.get(id).get("sig_share"), answer.toBytes());
          round.verifyShare(id, shares.get(id).share().publicElement(), answer);
        });
    assertSame(
        file.at("/final_output/sig"),
        round.aggregate(answers, shares.get(id(1)).commitment()::verifyingShare).toBytes());
  }

  @Test
  void theDkgVectorIsReproducedAndItsProofsVerify() throws IOException {
    JsonNode inputs = read("vectors_dkg.json").get("inputs");
    Set<ParticipantId> all = ids(1, 2, 3);
    var stated = each(all, id -> inputs.get(id.toString()));
    var parties =
        each(
            all,
            id ->
                new Dkg(
                    id,
                    all,
                    new Polynomial(
                        List.of(
                            scalar(stated.get(id).get("signing_key")).value(),
                            scalar(stated.get(id).get("coefficient")).value())),
                    new SecureRandom()));
    Map<Dkg, Dkg.Broadcast> published = new HashMap<>();
    parties.forEach(
        (id, party) -> {
          SharingCommitment commitment = party.broadcast().commitment();
          for (int degree = 0; degree < 2; degree++) {
            assertSame(
                stated.get(id).get("vss_commitments").get(degree),
                commitment.coefficients().get(degree).toBytes());
          }
          published.put(
              party,
              new Dkg.Broadcast(
                  commitment,
                  Ed25519Signature.fromBytes(bytes(stated.get(id).get("proof_of_knowledge")))));
          published.get(party).verify(id, 2);
        });

    exchange(parties, published::get, Dkg::deal)
        .forEach(
            (id, inbox) -> {
              inbox.forEach(
                  (sender, share) ->
                      assertSame(stated.get(id).at("/signing_shares/" + sender), share));
              KeyShare result = parties.get(id).finish(inbox);
              assertSame(stated.get(id).get("signing_share"), result.share());
              assertSame(
                  stated.get(id).get("verifying_share"),
                  result.commitment().verifyingShare(id).toBytes());
              assertSame(inputs.get("verifying_key"), result.commitment().groupKey().toBytes());
            });
  }

  @ParameterizedTest
  @CsvSource({"scalar_generation, random_scalar_, 3", "sigma_generation, sigma_, 4"})
  void theRepairVectorsPiecesAddUp(String section, String prefix, int count) throws IOException {
    JsonNode values = read("repair-share.json").get(section);

    assertSame(
        values.get(prefix + "sum"),
        Repair.combine(
            IntStream.rangeClosed(1, count)
                .mapToObj(i -> scalar(values.get(prefix + i)))
                .toList()));
  }

  private static SigningNonces checkedNonces(JsonNode stated, SecretScalar share) {
    ByteBuffer recorded =
        ByteBuffer.wrap(
            Hex.decode(
                stated.get("hiding_nonce_randomness").asText()
                    + stated.get("binding_nonce_randomness").asText()));
    SigningNonces nonces =
        SigningNonces.generate(
            share,
            new SecureRandom() {
              @Override
              public void nextBytes(byte[] out) {
                recorded.get(out);
              }
            });
    Map.of(
            "hiding_nonce",
            nonces.commitments().hiding(),
            "binding_nonce",
            nonces.commitments().binding())
        .forEach(
            (name, commitment) -> {
              assertThat(scalar(stated.get(name)).publicElement()).isEqualTo(commitment);
              assertSame(stated.get(name + "_commitment"), commitment.toBytes());
            });
    return nonces;
  }

  private static Map<ParticipantId, JsonNode> byId(JsonNode list) {
    Map<ParticipantId, JsonNode> entries = new HashMap<>();
    list.forEach(entry -> entries.put(id(entry.get("identifier").asInt()), entry));
    return entries;
  }

  private static void assertSame(JsonNode stated, byte[] computed) {
    assertThat(Hex.encode(computed)).isEqualTo(stated.asText());
  }

  private static void assertSame(JsonNode stated, SecretScalar computed) {
    assertThat(hex(computed)).isEqualTo(stated.asText());
  }

  private static byte[] bytes(JsonNode hex) {
    return Hex.decode(hex.asText());
  }

  private static SecretScalar scalar(JsonNode hex) {
    return SecretScalar.fromBytes(SecretBytes.consume(bytes(hex)));
  }

  private static JsonNode read(String name) throws IOException {
    return new ObjectMapper()
        .readTree(Path.of(System.getenv("QUORATE_VECTORS"), "frost-ed25519", name).toFile());
  }
}
