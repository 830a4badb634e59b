package dev.quorate.core.threshold.internal;

import static dev.quorate.core.Refusals.assertBlames;
import static dev.quorate.core.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quorate.core.ErrorCode;
import dev.quorate.core.Samples;
import dev.quorate.core.U64;
import dev.quorate.core.crypto.Ed25519Signature;
import dev.quorate.core.crypto.Message;
import dev.quorate.core.crypto.SecretBytes;
import dev.quorate.core.frost.GroupElement;
import dev.quorate.core.frost.ParticipantId;
import dev.quorate.core.frost.SecretScalar;
import dev.quorate.core.near.AccountId;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The derivations, against the JDK's HMAC and BigInteger. */
class SharesTest {
  private static final BigInteger ORDER =
      new BigInteger("1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3ed", 16);
  private static final AccountId ALICE = new AccountId("alice.near");
  private static final String SITE = "example.com";
  private final SecretScalar client = Shares.ofClient(secret(1), ALICE);

  @Test
  void theClientsShareIsHkdfOfThePrfOutputAndTheAccount() throws GeneralSecurityException {
    assertThat(number(client))
        .isEqualTo(
            wideHkdf(
                "tatchi-threshold-ed25519-client-share:v1".getBytes(UTF_8),
                1,
                "alice.near".getBytes(UTF_8)));
    assertRefused(
        ErrorCode.INVALID_INPUT, () -> Shares.ofClient(SecretBytes.consume(new byte[31]), ALICE));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 256, 9007199254740993L, -1})
  void theRelayersShareIsHkdfOfTheMasterSecretAndTheLowerCaseSite(long epoch)
      throws GeneralSecurityException {
    byte[] text = "w3a/threshold/relayer_share_v1\0alice.near\0example.com\0".getBytes(UTF_8);
    byte[] info =
        ByteBuffer.allocate(text.length + 12)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(text)
            .putLong(epoch)
            .putInt(0)
            .array();
    byte[] salt = MessageDigest.getInstance("SHA-256").digest(client.publicElement().toBytes());

    assertThat(
            number(
                Shares.ofRelayer(
                    secret(2), client.publicElement(), ALICE, "Example.COM", U64.fromBits(epoch))))
        .isEqualTo(wideHkdf(salt, 2, info));
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 1", "300, 7", "1, 65535"})
  void theGroupKeyWeighsEachShareByTheOthersId(int clientId, int relayerId) {
    SecretScalar relayer = Shares.ofClient(secret(3), ALICE);
    BigInteger whole =
        number(client)
            .multiply(BigInteger.valueOf(relayerId))
            .subtract(number(relayer).multiply(BigInteger.valueOf(clientId)))
            .multiply(BigInteger.valueOf((long) relayerId - clientId).modInverse(ORDER))
            .mod(ORDER);
    byte[] encoded = Arrays.copyOf(org.bouncycastle.util.Arrays.reverse(whole.toByteArray()), 32);

    assertThat(
            GroupElement.interpolate(
                Map.of(
                    new ParticipantId(clientId),
                    client.publicElement(),
                    new ParticipantId(relayerId),
                    relayer.publicElement())))
        .isEqualTo(SecretScalar.fromBytes(SecretBytes.consume(encoded)).publicElement());
  }

  @Test
  void aProofOfPossessionIsBoundToAccountSiteAndRole() {
    GroupElement own = client.publicElement();
    ParticipantId party = new ParticipantId(1);
    Ed25519Signature proof = client.sign(Shares.clientProof(ALICE, SITE, own), new SecureRandom());

    Shares.requireProof(party, own, Shares.clientProof(ALICE, SITE, own), proof);
    for (Message other :
        List.of(
            Shares.clientProof(new AccountId("bob.near"), SITE, own),
            Shares.clientProof(ALICE, "example.org", own),
            Shares.relayerProof(ALICE, SITE, own, own))) {
      assertBlames(
          party, ErrorCode.INVALID_PROOF, () -> Shares.requireProof(party, own, other, proof));
    }
  }

  private static SecretBytes secret(int filling) {
    return SecretBytes.consume(Samples.filled(filling).toBytes());
  }

  private static BigInteger number(SecretScalar scalar) {
    return scalar.toBytes().expose(SharesTest::littleEndian);
  }

  private static BigInteger littleEndian(byte[] bytes) {
    return new BigInteger(1, org.bouncycastle.util.Arrays.reverse(bytes));
  }

  /** Two blocks of RFC 5869, reduced. */
  private static BigInteger wideHkdf(byte[] salt, int filling, byte[] info)
      throws GeneralSecurityException {
    byte[] key = hmac(salt, Samples.filled(filling).toBytes());
    byte[] first = hmac(key, info, new byte[] {1});
    byte[] second = hmac(key, first, info, new byte[] {2});
    return littleEndian(second).shiftLeft(256).add(littleEndian(first)).mod(ORDER);
  }

  private static byte[] hmac(byte[] key, byte[]... parts) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    Stream.of(parts).forEach(mac::update);
    return mac.doFinal();
  }
}
